import { chmodSync } from 'node:fs';
import { posix, win32 } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../../test/harness/jobs.ts';
import { filesOf } from './files.ts';

test.each([
  ['dist\\app', 'dist/app'],
  ['C:\\my app\\dist\\app', 'dist/app'],
  ['c:/my app/dist/', 'dist'],
  ['..\\other', undefined],
  ['C:\\other\\app', undefined],
  ['D:/my app/app', undefined],
  ['/usr/bin/app', undefined],
])('on Windows, %s is %s in the project', (given, expected) =>
  expect(filesOf('C:\\my app', win32).inside(given)).toBe(expected),
);

test('elsewhere, a backslash is part of a name', () => expect(filesOf('/p', posix).inside('/p/a\\b')).toBe('a\\b'));

test('on Windows, where Node.js gives a folder the mode 0666, it can be entered', () => {
  const folder = folderWith();
  chmodSync(folder, 0o666);
  expect(filesOf(folder, win32).walk('.')).toMatchObject([{ kind: 'folder', mode: 0o777 }]);
});
