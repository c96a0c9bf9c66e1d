/** The two documents that Debian Policy asks of every package. */

import { lines } from '../../exec/shell.ts';
import type { Build } from '../../model/build.ts';
import type { Change, Package } from '../../packages/package.ts';
import { debVersion } from './control.ts';
import type { DebDistro } from './distros.ts';

/** One stanza, because a recipe's entries have no versions. Where there are several, each has a heading in it. */
export function changelogFile(build: Build<DebDistro>, pkg: Package): string {
  const section = ({ date, author, changes }: Change): string[] => [
    ...(pkg.changelog.length > 1 ? [`  [ ${author}, ${date} ]`] : []),
    ...changes.map((change) => `  * ${change.trim().replace(/\n(?=.)/g, '\n    ')}`),
  ];
  const sections = pkg.changelog
    .filter(({ changes }) => changes.length > 0)
    .map((change) => section(change).join('\n'));
  const version = `${pkg.epoch ? `${pkg.epoch}:` : ''}${debVersion(build, pkg)}`;
  const date = new Date(pkg.time * 1000).toUTCString().replace('GMT', '+0000');
  return [
    `${pkg.name} (${version}) ${build.key}; urgency=medium`,
    sections.join('\n\n') || `  * Version ${pkg.version}.`,
    ` -- ${pkg.changelog[0]?.author ?? pkg.maintainer}  ${date}\n`,
  ].join('\n\n');
}

/** The licences whose text every Debian system has, by the start of their SPDX name. */
const COMMON_LICENSES = /\b(Apache-2\.0|CC0-1\.0|MPL-1\.1|MPL-2\.0|GFDL-1\.[23]|LGPL-2\.1|LGPL-[23]|GPL-[123]|L?GPL)/g;

/** In Debian's machine-readable format 1.0. copyright.awk adds what the packaged licences say. */
export function copyrightFile(pkg: Package): string {
  const common = [...new Set(pkg.license.match(COMMON_LICENSES))].map((name) => `/usr/share/common-licenses/${name}`);
  const header = lines(
    'Format: https://www.debian.org/doc/packaging-manuals/copyright-format/1.0/',
    `Upstream-Name: ${pkg.name}`,
    pkg.website && `Source: ${pkg.website}`,
    `Comment: Packaged by ${pkg.maintainer}.`,
  );
  const files = lines(
    'Files: *',
    `Copyright: The authors of ${pkg.name}`,
    `License: ${licenseExpression(pkg.license) || 'unspecified'}`,
    ' The text is in the sources of this package.',
    ...common.map((path) => ` .\n Debian systems have the licence in ${path}.`),
  );
  return `${header}\n\n${files}\n`;
}

/** SPDX's operators as that format spells them. It has no brackets, but a comma weakens the "and" that follows it. */
function licenseExpression(spdx: string): string {
  if (!/\s(AND|OR|WITH)\s/.test(spdx)) return spdx;
  const outerAnd = /\)\s+AND\s|\sAND\s+\(/.test(spdx) ? /\s+AND\s+(?![^(]*\))/g : /$^/;
  return spdx
    .replace(outerAnd, ', and ')
    .replace(/[()]/g, '')
    .replace(/\sWITH\s+(\S+?)(?:-exception(\S*?))?(?=,|\s|$)/g, ' with $1$2 exception')
    .replace(/\s(AND|OR)\s/g, (operator) => operator.toLowerCase());
}
