import { expect, test } from 'vitest';
import { folderWith, localSystem, shell } from '../../test/harness/jobs.ts';
import { filesBelow, readText } from '../files/file-system.ts';
import { disk } from '../runner/disk.ts';
import { copyCache } from './copy.ts';

function cacheWith(entries: Record<string, [text: string, time: number]>): string {
  const folder = folderWith(Object.fromEntries(Object.entries(entries).map(([path, [text]]) => [path, text])));
  for (const [path, [, time]] of Object.entries(entries)) disk.setTime(`${folder}/${path}`, time);
  return folder;
}

function copied(from: string, { to = folderWith(), limit = 100, files = disk } = {}): string {
  copyCache({ id: 'sample', from, to, limit }, { ...localSystem(), files });
  return to;
}

test('the newest entries that fit the limit are taken', () => {
  const cache = cacheWith({ 'a/old': ['12', 1], 'a/new': ['12', 3], 'b/recent': ['12', 2], huge: ['123456', 4] });
  expect(filesBelow(disk, copied(cache, { limit: 5 }))).toEqual(['a/new', 'b/recent']);
});

test('an entry that is there stays as it is', () => {
  const to = copied(cacheWith({ 'a/both': ['theirs', 2], 'a/more': ['more', 2] }), {
    to: cacheWith({ 'a/both': ['ours', 1] }),
  });
  expect(filesBelow(disk, to).map((path) => readText(disk, `${to}/${path}`))).toEqual(['ours', 'more']);
});

test('a copy of a copy is the same, with the times of its files and folders', () => {
  const first = copied(cacheWith({ 'a/b/one': ['1', 1000.5], 'a/two': ['22', 2000] }));
  const listing = (folder: string) => shell('find . -mindepth 1 | sort | xargs stat -c "%n %.1Y"', folder);
  expect(listing(first)).toBe('./a 0.0\n./a/b 0.0\n./a/b/one 1000.0\n./a/two 2000.0\n');
  expect(listing(copied(first))).toBe(listing(first));
});

test("links, such as those from Go's cache into a step's folders, are not followed", () => {
  const cache = cacheWith({ entry: ['1', 1] });
  disk.symlink(folderWith({ outside: 'private' }), `${cache}/00`);
  expect(disk.list(copied(cache))).toEqual([{ name: 'entry', kind: 'file' }]);
});

test('an entry that is evicted meanwhile is left out', () => {
  const cache = cacheWith({ first: ['1', 2], evicted: ['1', 1] });
  const copy = (from: string, to: string) => {
    disk.remove(`${cache}/evicted`);
    disk.copy(from, to);
  };
  expect(filesBelow(disk, copied(cache, { files: { ...disk, copy } }))).toEqual(['first']);
});
