import { posix, win32 } from 'node:path';
import { expect, test } from 'vitest';
import { programsOn } from './programs.ts';

test('on Windows, a program is an .exe in a folder of Path, and the variable stays as it is', () => {
  const given = { Path: 'C:\\Windows;"D:\\my tools";;C:\\last' };
  const there = ['D:\\my tools\\xz.exe', 'C:\\last\\zstd.exe', 'C:\\Windows\\xz', 'bzip2.exe'];
  const { env, find } = programsOn(given, win32, (path) => there.includes(path));
  expect(['xz', 'zstd', 'bzip2'].map(find)).toEqual([there[0], there[1], undefined]);
  expect(env).toEqual(given);
});

test("elsewhere, the administrator's folders are searched last", () => {
  const { env, find } = programsOn({ PATH: '/a:/b' }, posix, (path) => ['/b/x', '/sbin/x', '/sbin/y'].includes(path));
  expect(['x', 'y', 'z', './z'].map(find)).toEqual(['/b/x', '/sbin/y', undefined, './z']);
  expect(env).toEqual({ PATH: '/a:/b:/usr/sbin:/sbin' });
});
