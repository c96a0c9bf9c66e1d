import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chunksOfText } from '../files/file-system.ts';
import { plainEntry } from './describe.ts';
import { listText, parseList } from './list-text.ts';

const written = (list) => Buffer.concat([...chunksOfText(listText(list))]).toString();

test('a list is read as it was written, also where a field returns to being empty', () => {
  const entry = fc.record({
    package: fc.constantFrom('', 'a'),
    path: fc.constantFrom('/a', '/a/b', '/a/\udcff', '/é/"', '/b'),
    kind: fc.constantFrom('file', 'link'),
    mode: fc.constantFrom(0, 0o644),
    user: fc.constantFrom('root', 'ada'),
    group: fc.constantFrom('root', '7'),
    capabilities: fc.constantFrom(undefined, 'cap_chown=ep'),
    category: fc.constantFrom('plain', 'doc'),
    size: fc.nat(1),
    sameAs: fc.constantFrom(undefined, '/a'),
    origin: fc.constantFrom('', 'docs.a'),
    target: fc.constantFrom('', 'b'),
    traits: fc.constantFrom({}, { step: 0 }),
  });
  fc.assert(
    fc.property(fc.array(entry), (list) => void expect(parseList(written(list))).toEqual(list)),
    { seed: 1 },
  );
});

test('a plain file takes little more than its name', () => {
  const list = Array.from({ length: 5000 }, (_, index) => plainEntry('app', `/usr/share/app/data/${index}`, 'file'));
  expect(parseList(written(list))).toEqual(list);
  expect(written(list).length).toBeLessThan(20 * list.length);
});
