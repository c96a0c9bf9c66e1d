import { expect, test } from 'vitest';
import { hashOf } from '../files/file-system.ts';
import { Spdx } from './spdx.ts';

test('the pieces are one indented document without empty lists, whose namespace is the hash of its contents', () => {
  const spdx = new Spdx({ name: 'app', version: '1', time: 7 });
  const id = spdx.addPackage({ name: 'app', note: 'two\nlines' });
  for (const path of ['a', 'é']) spdx.relate(id, 'CONTAINS', spdx.addFile(id, { path, sha1: '1', sha256: '2' }));
  const text = [...spdx.print()].join('');
  const document = JSON.parse(text);
  const { packages, files, relationships, documentNamespace } = document;
  expect(text).toBe(`${JSON.stringify(document, undefined, 1)}\n`);
  expect(files.map(({ fileName }) => fileName)).toEqual(['./a', './é']);
  expect(document).not.toHaveProperty('hasExtractedLicensingInfos');
  const content = JSON.stringify([7, { packages, files, hasExtractedLicensingInfos: [], relationships }]);
  const hash = hashOf('sha256', [Buffer.from(content)]).slice(0, 32);
  expect(documentNamespace).toBe(`https://spdx.org/spdxdocs/app-1-${hash}`);
});
