import { expect, test } from 'vitest';
import { UnresolvedImage } from '../compile/index.ts';
import { statusOf } from './errors.ts';
import { EngineError } from './transport.ts';

test("an image that cannot be resolved keeps the engine's status, and its remedy", () => {
  const cause = new EngineError({ code: 5, message: 'no match for platform' });
  const error = new UnresolvedImage('no match for platform: use another', { cause });
  expect(statusOf(error)).toEqual({ code: 5, message: 'no match for platform: use another' });
});
