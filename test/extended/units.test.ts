import { describe, test } from 'vitest';
import { stories, tell } from '../fixtures/services.ts';
import { formats } from '../harness/formats.ts';

describe.each(formats)('an upgrade of $format packages', (tested) => {
  test.each(Object.entries(stories(tested)).filter(([, { isCommon }]) => !isCommon))('%s', (_, story) =>
    tell(tested, story),
  );
});
