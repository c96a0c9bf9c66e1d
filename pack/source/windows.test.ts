import { expect, test } from 'vitest';
import { folderWith, localSystem } from '../../test/harness/jobs.ts';
import { packOwnDebSource } from '../formats/deb/own-source.ts';
import { packOwnRpmSource } from '../formats/rpm/own-source.ts';

const DEBIAN = { control: 'Source: other\r\n', rules: '#!/usr/bin/make -f\n', 'foo.bat': 'echo\r\n', arguments: '{}' };

function packDeb(files: Record<string, string>) {
  const packaging = folderWith({ ...DEBIAN, ...files });
  return packOwnDebSource({ name: 'foo', packaging, arguments: `${packaging}/arguments` }, localSystem());
}

test.each([
  ['rules', '#!/usr/bin/make -f\r\n', 'debian/rules'],
  ['rules.in', '#!/usr/bin/make -f\r\n', 'debian/rules'],
  ['foo.postinst', '#!/bin/sh\r\nexit\r\n', 'debian/foo.postinst'],
  ['prerm', '#!/bin/sh -e\r\n', 'debian/prerm'],
])('debian/%s is refused with the line ends of Windows', (name, text, shown) =>
  expect(packDeb({ [name]: text })).rejects.toMatchObject({
    failure: 'windows',
    message: expect.stringContaining(shown),
  }),
);

test('a file that is not run may have them', () =>
  expect(packDeb({})).rejects.toMatchObject({ failure: 'other_name' }));

test('a spec file is refused with them', () => {
  const packaging = folderWith({ 'foo.spec': 'Name: foo\r\nVersion: 1\r\n' });
  const job = { packaging, spec: 'foo.spec', taken: folderWith(), target: 'x86_64', expected: { Name: 'foo' } };
  return expect(packOwnRpmSource(job, localSystem())).rejects.toMatchObject({ failure: 'windows' });
});
