import { expect, test } from 'vitest';
import { parseDocument, readRecipe } from '../../spec/index.ts';
import { hasOpenSources, isOpenLicence } from './open-licence.ts';

test.each([
  'MIT',
  'GPL-2.0-or-later',
  'GPLv2+',
  'GPL v3 or later',
  'Apache License, Version 2.0',
  'ASL 2.0',
  'BSD',
  'BSL-1.0',
  'CC0-1.0',
  'Public Domain',
  'NCSA',
  'Apache-2.0 WITH LLVM-exception',
  'MIT/Apache-2.0',
  '(MIT OR Apache-2.0) AND Unicode-3.0',
  'AGPL-3.0-only OR LicenseRef-Commercial',
  'GPL+ or Artistic',
  'Unlicense',
])('%s is open', (text) => expect(isOpenLicence(text)).toBe(true));

test.each([
  undefined,
  '',
  'Proprietary',
  'UNLICENSED',
  'NOASSERTION',
  'LicenseRef-Example',
  'BUSL-1.1',
  'SSPL-1.0',
  'Elastic-2.0',
  'CC-BY-NC-4.0',
  'FSL-1.1-MIT',
  'MIT AND Proprietary',
  'MIT, EULA',
  '(MIT OR GPL-2.0-only) AND LicenseRef-Own',
  'Apache-2.0 WITH Commons-Clause',
  'Mitsubishi EULA',
  'All rights reserved',
  'Proprietary (not MIT)',
  'Example EULA (MIT/X11 parts)',
])('%s is not', (text) => expect(isOpenLicence(text)).toBe(false));

test.each([
  ['MIT', '{}', true],
  ['Proprietary', '{}', false],
  ['MIT', '{auth: {git.example.org: {token: TOKEN}}}', false],
])('under %s and with the generator gomod: %s, whether the sources are open is %s', (license, gomod, expected) => {
  const text = `license: ${license}\nsources: {src: {context: {}, generate: [gomod: ${gomod}]}}`;
  expect(hasOpenSources(readRecipe(parseDocument('recipe.yml', Buffer.from(text))))).toBe(expected);
});
