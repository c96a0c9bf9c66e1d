import { parseCompression } from '../../../spec/index.ts';
import { lines } from '../../exec/shell.ts';
import type { Build } from '../../model/build.ts';
import { expressionOf } from '../../packages/claims.ts';
import { binariesOf, type Change, type Package } from '../../packages/package.ts';
import { hasAccounts } from '../kit/hooks.ts';
import { ifPart } from '../kit/template.ts';
import type { RpmDistro } from './distros.ts';
import { formatConflicts, formatRelations } from './relations.ts';
import { ACCOUNT_TOOLS, scriptletsOf } from './scriptlets.ts';
import { literal, prose } from './text.ts';

/** How the files get into the build root. Its `%install` also writes the lists that install.sh does. */
interface Procedure {
  readonly sources: readonly string[];
  readonly sections: string;
  /** The folder that has the files of `installProgram`. */
  readonly programs: string;
}

const SETTINGS = `# The tree is finished when rpm gets it: no script of the distro strips, compresses or rewrites a file.
%global __spec_install_post %{nil}
%global __check_files %{nil}
%global debug_package %{nil}
%global _build_id_links none
# Red Hat's macros set these, and rpm before 4.20 then drops the files of a -debuginfo package that is not its own.
%global _debuginfo_subpackages 0
%global _debugsource_packages 0
# An owner may be an account that no package declares.
%global _use_weak_usergroup_deps 1
%global _changelog_trimtime 0
%global _changelog_trimage 0
%global use_source_date_epoch_as_buildtime 1
%global _buildhost tinsmith
# The sources are compressed already.
%global _source_payload w0.gzdio
# The audit of the file list knows better what is machine code.
%global _binaries_in_noarch_packages_terminate_build 0`;

/** `T0` asks for every core, which gives the same bytes on any number of them. rpm before 4.17 takes it for a level of zstd. */
function payload({ distro }: Build<RpmDistro>, pkg: Package): string {
  const { method, level } = pkg.compression ?? parseCompression('zstd');
  const threads = distro.isNative && Number.parseFloat(distro.rpm) < 4.17 ? '' : 'T0';
  const kinds = { zstd: `${threads}.zstdio`, xz: 'T0.xzdio', gzip: '.gzdio', none: '.ufdio' };
  return `%global _binary_payload w${level}${kinds[method]}`;
}

/** Takes the place of rpm's generators for libraries, scripts and pkg-config. See relations.sh. */
function generator(pkg: Package): string {
  const run = (kind: string): string =>
    `sh '%{tinsmith_found}/generate.sh' '%{tinsmith_found}' ${kind} '${thisBuild(pkg)}' '%{?_isa}'`;
  // Those that stay take these files for data too, unless that could hide one which is excepted again.
  const flags = pkg.adjustments.map(({ autoRequires }) => autoRequires);
  const data = flags.includes(true) ? [] : pkg.adjustments.filter(({ autoRequires }) => autoRequires === false);
  const excluded = data.map(({ glob }) => expressionOf(glob).replace(/\\.|[%{}]/g, '.')).join('|');
  return lines(
    '%global tinsmith_generators %{_fileattrsdir}',
    '%define tinsmith_found %{_builddir}/%{?buildsubdir}/tinsmith-found',
    '%define _fileattrsdir %{tinsmith_found}/generators',
    "%define __tinsmith_path %(cat '%{tinsmith_found}/pattern')",
    `%define __tinsmith_requires ${run('requires')}`,
    `%define __tinsmith_provides ${run('provides')}`,
    excluded && `%global __requires_exclude_from ${excluded}`,
  );
}

/** The end of `%install`, for a spec file that has the files of `installProgram` in this folder. */
export function installCommand(programs: string, staged: string): string {
  return `sh ${programs}/install.sh ${staged} '%{buildroot}' '%{tinsmith_found}' '%{tinsmith_generators}'`;
}

/** A template: see kit/template.ts. */
export function specFile(build: Build<RpmDistro>, pkg: Package, { sources, sections, programs }: Procedure): string {
  const { dist, isNative } = build.distro;
  const all = binariesOf(pkg);
  const debugged = all.filter(({ strip, noarch }) => strip && !noarch);
  const which = (one: Package): string => (one === pkg ? '' : ` -n ${one.name}`);
  const symbols = debugged.map(({ name }) => `'${name}-debuginfo-%{version}-%{release}'`);
  const preamble = lines(
    tag('Name', pkg.name),
    tag('Epoch', pkg.epoch ? String(pkg.epoch) : ''),
    tag('Version', pkg.version),
    `Release: ${pkg.revision}${isNative ? '%{?dist}' : ''}`,
    tag('License', pkg.license || 'Unspecified'),
    tag('URL', pkg.website),
    tag('Vendor', pkg.vendor),
    tag('Packager', pkg.maintainer),
    ...sources.map((source, index) => tag(`Source${index}`, source)),
    // Those of a portable package are Debian's, which no rpm database knows.
    tag('BuildRequires', ...(isNative ? formatRelations(pkg.relations.build) : [])),
    ownTags(pkg),
  );
  const parts = [
    lines(SETTINGS, payload(build, pkg), generator(pkg), dist ? `%{!?dist:%global dist ${dist}}` : ''),
    preamble,
    `%description\n${prose(pkg.description)}`,
    ...pkg.subPackages.map((one) => subPackage(one.name, ownTags(one), one.description)),
    ...debugged.map(debugPackage),
    sections,
    // Through a macro, as rpmlint takes any such section for the obsolete one that removes the build root.
    ...(symbols.length > 0
      ? [`%{expand:%%clean}\nsh ${programs}/drop-empty.sh '%{_rpmdir}' ${symbols.join(' ')}`]
      : []),
    ...all.map((one) => scriptletsOf(build, pkg, one)),
    ...all.map((one) => `%files${which(one)} -f ${one.name}.files`),
    ...debugged.map((one) => `%files -n ${one.name}-debuginfo -f ${one.name}.symbols`),
    `%changelog\n${changelog(pkg)}`,
  ];
  return `${parts.join('\n\n')}\n`;
}

/** What a sub-package does not inherit. */
function ownTags(pkg: Package): string {
  const { relations } = pkg;
  const accountTools = tag('Requires(pre)', ...formatRelations(ACCOUNT_TOOLS));
  // Installed after us, systemd would apply its presets to our units.
  const unitTools = lines(
    tag('Requires(pre,preun,postun,posttrans)', 'coreutils'),
    tag('OrderWithRequires', 'systemd'),
  );
  return lines(
    tag('Summary', pkg.summary),
    // No distro reads this any more, but rpmlint asks for one.
    tag('Group', pkg.section ?? 'Applications/System'),
    tag('BuildArch', pkg.noarch ? 'noarch' : ''),
    tag('AutoReq', pkg.autoRequires ? '' : 'no'),
    ...pkg.pins.map(
      ({ name, noarch }) => `Requires: ${name}${noarch || pkg.noarch ? '' : '%{?_isa}'} = ${thisBuild(pkg)}`,
    ),
    tag('Requires', ...formatRelations(relations.runtime)),
    tag('Requires(pre,post,preun,postun)', ...formatRelations(relations.scripts)),
    hasAccounts(pkg) ? accountTools : ifPart(pkg, ['owners', 'accounts'], accountTools),
    pkg.units.length > 0 ? unitTools : ifPart(pkg, ['units'], unitTools),
    ifPart(pkg, ['declared', 'relinked', 'bytecode'], tag('Requires(pre,post,preun,postun)', 'coreutils')),
    tag('Recommends', ...formatRelations(relations.recommends)),
    tag('Suggests', ...formatRelations(relations.suggests)),
    tag('Provides', ...formatRelations(relations.provides), ...accountsProvided(pkg)),
    tag('Conflicts', ...formatConflicts([...relations.conflicts, ...relations.breaks])),
    tag('Obsoletes', ...formatRelations(relations.replaces)),
  );
}

function thisBuild({ epoch }: Package): string {
  return `${epoch ? `${epoch}:` : ''}%{version}-%{release}`;
}

function subPackage(name: string, tags: string, description: string): string {
  return `%package -n ${name}\n${tags}\n\n%description -n ${name}\n${prose(description)}`;
}

function debugPackage({ name }: Package): string {
  const tags = lines(
    tag('Summary', `Debug symbols for ${name}`),
    tag('Group', 'Development/Debug'),
    tag('AutoReq', 'no'),
  );
  return subPackage(
    `${name}-debuginfo`,
    tags,
    `The symbols that were stripped from the programs and libraries of\n${name}.`,
  );
}

function tag(name: string, ...values: string[]): string {
  return lines(...values.map((value) => value && `${name}: ${literal(value)}`));
}

/** From 4.19 on, rpm makes a package depend on the owners of its files. */
function accountsProvided({ users, groups }: Package): string[] {
  const groupNames = new Set([...users, ...groups].map(({ name }) => name));
  return [...users.map(({ name }) => `user(${name})`), ...[...groupNames].map((name) => `group(${name})`)];
}

/** rpm reads no earlier date. */
const FIRST_DATE = '1990-01-01';

export function changelog(pkg: Package): string {
  const built = new Date(Math.max(pkg.time * 1000, Date.parse(FIRST_DATE))).toISOString().slice(0, 10);
  const entries = pkg.changelog.length > 0 ? pkg.changelog : [{ date: built, author: pkg.maintainer, changes: [] }];
  const version = `${pkg.epoch ? `${pkg.epoch}:` : ''}${pkg.version}-${pkg.revision}`;
  const entry = ({ date, author, changes }: Change, index: number): string => {
    const [weekday, day, month, year] = new Date(date).toUTCString().split(/,? /);
    const items = changes.map((change) => `- ${change.trim().replace(/\n(?=.)/g, '\n  ')}`);
    const heading = `* ${weekday} ${month} ${day} ${year} ${author}${index === 0 ? ` - ${version}` : ''}`;
    return prose(`${heading}\n${items.join('\n') || `- Version ${pkg.version}.`}`);
  };
  return entries.map(entry).join('\n\n');
}
