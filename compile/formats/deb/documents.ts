/** The two documents that Debian Policy asks of every package. */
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

export function copyrightFile(pkg: Package): string {
  const common = [...new Set(pkg.license.match(COMMON_LICENSES))].map((name) => `/usr/share/common-licenses/${name}`);
  const shipped = pkg.contents.some((content) => content.kind === 'copy' && content.role === 'license');
  return [
    `${pkg.name} is packaged by ${pkg.maintainer}.`,
    pkg.website && `Its source is at ${pkg.website}`,
    `Licence: ${pkg.license || 'not stated'}`,
    shipped && `The licence and the copyright notices are in the files in /usr/share/doc/${pkg.name}.`,
    ...common.map((path) => `The text of the licence is in ${path}`),
  ]
    .filter(Boolean)
    .map((line) => `${line}\n`)
    .join('');
}
