import { randomUUID } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { engines, expectFailure, project } from './harness/index.ts';

describe.each(engines)('an edit on $name', (engine) => {
  test('reruns what depends on it and nothing else', async () => {
    const nonce = randomUUID();
    const recipe = ({ description = 'A sample', second = 'two', expected = 'one' }) => `name: sample
version: 1
description: ${description}
sources:
  src:
    context: {}
    excludes: [recipe.yml]
build:
  steps:
    - command: cp src/input first && echo ${nonce} >/outside
    - command: echo ${second} | cat - /outside >second
artifacts:
  docs: {first: , second: }
tests:
  - name: first
    files:
      /usr/share/doc/sample/first: {contains: [${expected}]}
  - name: second
    files:
      /usr/share/doc/sample/second: {contains: [${nonce}]}
`;
    const sample = await project({ input: 'one line' });
    const work = async (edits, expectsCache = true) => {
      await sample.write({ 'recipe.yml': recipe(edits) });
      const { ran } = await engine.build(sample, { target: 'bookworm/deb', expectsCache });
      return ran.flatMap((name) => /^\[step \d|^\[test\].*|^stage|^pack/.exec(name) ?? []).sort();
    };
    const tests = ['[test] first', '[test] second'];

    expect(await work({}, false)).toEqual(['[step 1', '[step 2', ...tests, 'pack', 'stage']);
    expect(await work({})).toEqual([]);
    expect(await work({ expected: 'line' })).toEqual(['[test] first']);
    expect(await work({ description: 'Edited' })).toEqual([...tests, 'pack']);
    expect(await work({ second: 'edited' })).toEqual(['[step 2', ...tests, 'pack', 'stage']);
    await sample.write({ input: 'one other line' });
    expect(await work({})).toContain('[step 1');

    // A failure is never cached.
    await sample.write({ 'recipe.yml': recipe({ expected: 'absent' }) });
    for (const _ of [1, 2]) {
      const build = await engine.tryBuild(sample, { target: 'bookworm/deb' });
      await expectFailure(build, 'recipe.yml:18: the test "first" failed', 'contains: [absent]');
      expect(build.log).toContain('actual:   "one other line"');
    }
  });
});
