import { fail, locate } from '../../../spec/index.ts';
import type { Build } from '../../model/build.ts';
import { byName, type Relation } from '../../model/relations.ts';
import { binariesOf, type Package } from '../../packages/package.ts';
import { hasAccounts } from '../kit/hooks.ts';
import type { DebDistro } from './distros.ts';
import { formatRelations } from './relations.ts';

export function checkDeb({ recipe, distro }: Build<DebDistro>, pkg: Package): void {
  if (pkg.compression?.method === 'zstd' && !distro.readsZstd)
    fail(`the dpkg of ${distro.title} cannot read zstd: choose xz or gzip for it`, locate(recipe, 'compression'));
  if (!/^[a-z0-9][a-z0-9+.-]+$/.test(pkg.name)) {
    fail(
      `"${pkg.name}" cannot name a deb package: use two or more lower-case letters, digits, "+", "-" and "."`,
      pkg.at,
    );
  }
  if (!/^[0-9][A-Za-z0-9.+~-]*$/.test(pkg.version)) {
    fail(
      `"${recipe.version}" is no deb version: start with a digit, then use letters, digits and . + ~ -`,
      locate(recipe, 'version'),
    );
  }
  if (!/^[A-Za-z0-9.+~]+$/.test(pkg.revision)) {
    fail(`"${pkg.revision}" is no deb revision: use letters, digits and . + ~`, locate(recipe, 'revision'));
  }
  if (pkg.section?.includes(' '))
    fail(
      `"${pkg.section}" is no deb section: write one word, such as utils`,
      pkg.section === recipe.section ? locate(recipe, 'section') : pkg.at,
    );
  const { provides, conflicts, breaks, replaces } = pkg.relations;
  const inexact = provides.find(({ constraints }) => constraints.some(({ operator }) => operator !== '='));
  if (inexact) fail('a deb provides one exact version: write "= 1.2", or no version', inexact.at);
  const ranged = [...conflicts, ...breaks, ...replaces].find(({ constraints }) => constraints.length > 1);
  if (ranged) fail('here dpkg reads each constraint by itself, so it cannot hold a range: keep one', ranged.at);
  const alternative = [...provides, ...conflicts, ...breaks, ...replaces].find(({ name }) => name.includes('|'));
  if (alternative) fail('only a dependency can have alternatives: give each name its own line', alternative.at);
}

/** Without the epoch, as in file names. */
export function debVersion({ distro }: Build<DebDistro>, pkg: Package): string {
  return `${pkg.version}-${distro.release}u${pkg.revision}`;
}

/** What the maintainer scripts call, as far as the recipe shows it. An image that has run them does not need it. */
export function hookDependencies(pkg: Package): Relation[] {
  const hasCapabilities = [...pkg.contents, ...pkg.adjustments].some(({ capabilities }) => capabilities);
  return byName([...(hasAccounts(pkg) ? ['passwd'] : []), ...(hasCapabilities ? ['libcap2-bin'] : [])]);
}

/** `debian/control` */
export function controlFile(pkg: Package): string {
  const source = paragraph({
    Source: pkg.name,
    Section: pkg.section ?? 'misc',
    Priority: 'optional',
    Maintainer: literal(pkg.maintainer),
    Homepage: literal(pkg.website),
    'Build-Depends': formatRelations(pkg.relations.build),
    'Rules-Requires-Root': 'no',
    'Standards-Version': '4.6.2',
  });
  return [source, ...binariesOf(pkg).map(binaryParagraph)].join('\n');
}

const SECTIONS = { lib: 'libs', dev: 'libdevel', doc: 'doc' };

function binaryParagraph(pkg: Package): string {
  const { relations } = pkg;
  // Debian may rebuild the packages for one architecture, with "+b1" after the version, and leave the others.
  const pins = pkg.pins.map(({ name, noarch }) => {
    if (noarch) return `${name} (= \${source:Version})`;
    if (!pkg.noarch) return `${name} (= \${binary:Version})`;
    return `${name} (>= \${source:Version}), ${name} (<< \${source:Version}.1~)`;
  });
  const details = pkg.details ? pkg.details.split('\n') : [];
  return paragraph({
    Package: pkg.name,
    Section: pkg.section ?? (pkg.convention ? SECTIONS[pkg.convention] : ''),
    Architecture: pkg.noarch ? 'all' : 'linux-any',
    'Multi-Arch': pkg.multiArch ?? '',
    'Pre-Depends': listed('${misc:Pre-Depends}', hasAccounts(pkg) ? 'passwd' : '', formatRelations(relations.scripts)),
    Depends: listed('${shlibs:Depends}', ...pins, formatRelations(relations.runtime)),
    Recommends: formatRelations(relations.recommends),
    Suggests: formatRelations(relations.suggests),
    Provides: formatRelations(relations.provides),
    Conflicts: formatRelations(relations.conflicts),
    Breaks: formatRelations(relations.breaks),
    Replaces: formatRelations(relations.replaces),
    Description: literal([pkg.summary, ...details.map((line) => line.trimEnd().replace(/^\.*$/, '.$&'))].join('\n ')),
  });
}

function listed(...relations: string[]): string {
  return relations.filter(Boolean).join(', ');
}

function paragraph(fields: Record<string, string>): string {
  return Object.entries(fields)
    .filter(([, value]) => value)
    .map(([name, value]) => `${name}: ${value}\n`)
    .join('');
}

/** Keeps dpkg from substituting variables: `${}` is its spelling of a dollar sign. */
function literal(text: string): string {
  return text.replaceAll('${', () => '${}{');
}
