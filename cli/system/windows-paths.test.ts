import { execFileSync } from 'node:child_process';
import { chmodSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openRepository } from '../../pack/git/repository.ts';
import { contentTag, topOf } from '../../pack/index.ts';
import { disk } from '../../pack/runner/disk.ts';
import { folderWith } from '../../test/harness/jobs.ts';
import { asSentFromWindows, toPosix, withPosixPaths } from './windows-paths.ts';

/** A disk that knows only Windows' paths below this root, which stands for the folder. */
function driveAt(root: string, folder: string) {
  const onDisk = (path: string) =>
    path.startsWith(root) ? `${folder}/${path.slice(root.length)}`.replaceAll('\\', '/') : '';
  const calls = Object.entries(disk).map(([name, call]) => [name, (path, ...rest) => call(onDisk(path), ...rest)]);
  return withPosixPaths(Object.fromEntries(calls));
}

test.each(['C:\\', '\\\\wsl$\\Debian\\'])('a clone on %s is found from a folder in it', (root) => {
  const folder = folderWith({ 'my app/src/a': '', 'other/a': '' });
  const git = (...args: string[]) =>
    execFileSync('git', ['-c', 'user.name=a', '-c', 'user.email=a@b', ...args], { cwd: `${folder}/my app` });
  for (const line of ['init -q', 'add .', 'commit -qm a', 'tag v1', 'worktree add -q ../tree']) git(...line.split(' '));
  writeFileSync(`${folder}/tree/.git`, 'gitdir: C:/my app/.git/worktrees/tree\n');
  const files = driveAt(root, folder);
  const tagsFrom = (path: string) => {
    const top = topOf(files, toPosix(root + path));
    return top && [...openRepository(files, { top }).tags.keys()];
  };
  expect(tagsFrom('my app\\src')).toEqual(['v1']);
  expect(tagsFrom('other')).toBeUndefined();
  if (root === 'C:\\') expect(tagsFrom('tree')).toEqual(['v1']);
});

test('the tag of a folder on Windows is that of what buildx sends, in which every file is executable', async () => {
  const [own, sent] = [folderWith({ 'app/src/a': 'a' }), folderWith({ 'src/a': 'a' })];
  chmodSync(`${sent}/src/a`, 0o755);
  const job = { resolved: '', distros: [], requests: [{ name: 'context', selection: {}, isOptional: false }] };
  const tagOf = (files, path: string) => contentTag(files, job, new Map([['context', { path }]]));
  expect(await tagOf(asSentFromWindows(driveAt('C:\\', own)), toPosix('C:\\app'))).toBe(await tagOf(disk, sent));
  expect(await tagOf(disk, `${own}/app`)).not.toBe(await tagOf(disk, sent));
});
