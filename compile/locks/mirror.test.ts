import { expect, test } from 'vitest';
import { mirrorOf } from './mirror.ts';

const mirror = mirrorOf({ TINSMITH_MIRROR: 'http://a.org/=https://in.lan/a/, http://b.org/=http://in.lan/b/' });

test.each([
  ['http://a.org/x.deb', 'https://in.lan/a/x.deb'],
  ['http://b.org/x.deb', 'http://in.lan/b/x.deb'],
  ['http://c.org/x.deb', 'http://c.org/x.deb'],
])('%s is reached at %s, and written back', (written, reached) => {
  expect(mirror.reached(written)).toBe(reached);
  expect(mirror.written(reached)).toBe(written);
  expect(mirror.written(reached.replace('//', '//ada:p@ss@'))).toBe(written);
});

test.each([
  ['http://ada:opensesame@in.lan/', 'is not OLD=NEW'],
  ['http://a.org/=http://ada:opensesame@in.lan/', 'holds credentials'],
])('%s is refused, and not repeated', (TINSMITH_MIRROR, message) => {
  expect(() => mirrorOf({ TINSMITH_MIRROR })).toThrow(new RegExp(`^(?!.*opensesame).*${message}`));
});
