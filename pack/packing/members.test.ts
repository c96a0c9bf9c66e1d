import { expect, test } from 'vitest';
import { folderOf } from '../files/tar.ts';
import { inTreeOrder } from './members.ts';

test('what a folder holds comes before the names that only start like it', () => {
  const paths = ['a', 'a/b', 'a/b/c', 'a/b c', 'a b', 'a-b', 'a.b', 'a0', 'é', '\udcff'];
  const members = paths.map((path) => folderOf(path, 0));
  for (const [index, one] of members.entries())
    expect(members.map((other) => Math.sign(inTreeOrder(one, other)))).toEqual(
      paths.map((_, at) => Math.sign(index - at)),
    );
});
