import { createCipheriv } from 'node:crypto';
import { expect, test } from 'vitest';
import { folderWith, localSystem, shell } from '../../test/harness/jobs.ts';
import { hashOf } from '../files/file-system.ts';
import { fileOf, tarOf } from '../files/tar.ts';
import { disk } from '../runner/disk.ts';
import { withMemo } from '../runner/memo.ts';
import { writeCompressed } from './compress.ts';

const noise = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16));
/** 60 MB, which gzip compresses quickly. */
const FILES = Array.from({ length: 600 }, (_, index) =>
  fileOf(`tree/${index}`, Buffer.concat([noise.update(Buffer.alloc(100))], 100_000), 0),
);
const grown = FILES.with(150, fileOf('tree/150', Buffer.alloc(123_456, 1), 0));

/** The hash of the archive, and the number of parts that were compressed for it. */
async function compress(members, folder = '/none', level = 1) {
  const [system, path] = [localSystem(), `${folderWith()}/a.gz`];
  let runs = 0;
  const run = (...args) => ++runs && system.run(...args);
  await withMemo(disk, folder, (memo) =>
    writeCompressed({ ...system, run, memo }, path, tarOf(members), { method: 'gzip', level }),
  );
  expect(shell(`gzip -d <${path} | md5sum`)).toBe(`${hashOf('md5', tarOf(members))}  -\n`);
  return { hash: hashOf('md5', disk.chunks(path)), runs };
}

test('after a file has grown, only the parts around it are compressed again, to the same bytes as without a memo', async () => {
  const folder = folderWith();
  const first = await compress(FILES, folder);
  const [again, afresh] = [await compress(grown, folder), await compress(grown)];
  expect(again.hash).toBe(afresh.hash);
  expect(again.runs).toBeLessThan(first.runs / 2);
  expect(disk.list(folder).length).toBeLessThanOrEqual(afresh.runs);
});

test('a part of another level, or one that was cut short, is not used', async () => {
  const [folder, members] = [folderWith(), FILES.slice(0, 20)];
  const first = await compress(members, folder);
  expect(await compress(members, folder)).toEqual({ ...first, runs: 0 });
  shell('truncate -s -9 *', folder);
  expect(await compress(members, folder)).toEqual(first);
  expect((await compress(members, folder, 2)).runs).toBe(1);
});
