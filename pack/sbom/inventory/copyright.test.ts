import parseExpression from 'spdx-expression-parse';
import { expect, test } from 'vitest';
import { fuzz } from '../../../test/harness/fuzz.ts';
import { disk } from '../../runner/disk.ts';
import { imageDocument } from '../documents.ts';
import { licenseOf } from './copyright.ts';
import { systemPackages } from './distro.ts';

const copyright = (...licenses: string[]) =>
  [
    'Format: 1.0\n',
    ...licenses.map((one) => `Files: *\nCopyright: me\nLicense: ${one}\n`),
    'License: Ours\n Use\n .\n it.\n',
  ].join('\n');

test.each([
  [['GPL-2+', 'Expat', 'GPL-2+'], 'GPL-2.0-or-later AND MIT'],
  [['LGPL-2.1', 'BSD-3-clause', 'Apache-2', 'zlib'], 'LGPL-2.1-only AND BSD-3-Clause AND Apache-2.0 AND Zlib'],
  [['GPL-1+ or Artistic'], '(GPL-1.0-or-later OR Artistic-1.0-Perl)'],
  [['ISC or Expat and Zlib'], '(ISC OR (MIT AND Zlib))'],
  [['ISC or Expat, and Zlib'], '((ISC OR MIT) AND Zlib)'],
])('%j is %s', (licenses, expression) =>
  expect(licenseOf(copyright(...licenses), 'a')).toEqual({ license: expression, licenseTexts: {} }),
);

test('a name that SPDX lacks keeps its text, and no version is guessed', () => {
  const { license, licenseTexts } = licenseOf(copyright('ours', 'GPL', 'GPL-3+ with Bison exception\n As bison.'), 'a');
  expect(license).toBe(Object.keys(licenseTexts).join(' AND '));
  expect(Object.values(licenseTexts).map(({ text }) => text)).toEqual(['Use\n\nit.', 'GPL', 'As bison.']);
});

test('a file in free form is kept whole', () => {
  const text = 'See /usr/share/common-licenses/LGPL-2.1.';
  const { license, licenseTexts } = licenseOf(`${text}\n`, 'glibc');
  expect(license).toMatch(/^LicenseRef-glibc-LGPL-2.1-\w+$/);
  expect(licenseTexts[license].text).toBe(text);
});

test('a damaged file still gives an expression', () =>
  fuzz([copyright('GPL-2+ or Ours, and MIT')], (input) =>
    parseExpression(licenseOf(`${input}`, 'a').license ?? 'MIT'),
  ));

test("each of this machine's packages that has a copyright file has a licence, whose references the document explains", () => {
  const packages = systemPackages(disk).filter(({ name }) => disk.read(`/usr/share/doc/${name}/copyright`)?.length);
  const document = JSON.parse(
    [...imageDocument({ subject: { name: 'a', license: 'MIT', time: 0 } }, { packages, modules: [] })].join(''),
  );
  const explained = new Set(document.hasExtractedLicensingInfos.map(({ licenseId }) => licenseId));
  expect(packages.length).toBeGreaterThan(50);
  for (const { licenseDeclared } of document.packages) {
    parseExpression(licenseDeclared);
    expect(licenseDeclared.match(/LicenseRef-[\w.-]+/g)?.filter((id) => !explained.has(id)) ?? []).toEqual([]);
  }
});
