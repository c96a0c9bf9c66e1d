/** The `debian/` that a maintainer would write after seeing the build. Tinsmith's decisions are in it as data. */
import { escaped } from '../../files/globs.ts';
import type { Path } from '../../files/text.ts';
import { packedMode } from '../../scripts/attributes.ts';
import { call, lines } from '../../shell.ts';
import {
  type Bundle,
  claimedBy,
  componentOf,
  layoutCommands,
  type OpenedSource,
  openSources,
  patchedSources,
  RECIPE_FILES,
  readBuild,
  stepCommands,
  writeLinkPatches,
  writeRecipeFiles,
} from '../../source/bundle.ts';
import { installCommands, installTools, modeCommands, USUAL_MODES, writtenFiles } from '../../source/install-script.ts';
import {
  commandsFor,
  patternsFor,
  shellPattern,
  shellWord,
  type Variable,
  withVariable,
} from '../../source/patterns.ts';
import { patchFiles, withoutLinks } from '../../source/series.ts';
import { architectureOf } from '../../staging/architectures.ts';
import { leavesOf } from '../../staging/divide.ts';
import { filesOf, type Listed } from '../../staging/file-list.ts';
import type { System } from '../../system.ts';
import { builtUsingCommands, builtUsingVariables } from './built-using.ts';
import { copyrightFile, licenceTexts } from './documents.ts';
import { type DscJob, writeDsc, writePatches } from './dsc.ts';
import { distroScans, privateShlibs, triggersOf } from './libraries.ts';
import { maintainerScripts } from './maintainer-scripts.ts';
import { relationsOf } from './relations.ts';
import { type DebPackage, type DebRelease, descriptionOf, paragraph } from './release.ts';
import { isOverlooked, rulesFile, WORK } from './rules.ts';

export interface DebSourceJob extends DebRelease, DscJob {
  readonly bundle: Bundle;
  readonly buildDepends: string;
  /** The newest level of compatibility that the distro's debhelper has. */
  readonly debhelper: number;
}

export async function packDebSource(job: DebSourceJob, system: System): Promise<void> {
  const { files } = system;
  const { bundle } = job;
  const tree = `${system.scratch}/package`;
  const recipeFiles = `${tree}/debian/${RECIPE_FILES}`;
  const sources = openSources(files, bundle);
  const folderOf = (source: OpenedSource): Path => (source === sources[0] ? '' : `${componentOf(source)}/`);
  const patched = patchedSources(files, bundle, sources, folderOf);
  const { list, actions } = readBuild(files, bundle);
  const installed = job.packages.flatMap(({ name }) => filesOf(list, name));
  const { triplet } = architectureOf(bundle.architecture);
  const variable = { finds: new RegExp(`${escaped(triplet)}(?![a-z])`, 'g'), name: 'DEB_HOST_MULTIARCH' };
  writeRecipeFiles(files, bundle, sources, recipeFiles);
  const { rest, links } = withoutLinks(patched);
  writePatches(system, tree, patchFiles(rest));
  writeLinkPatches(files, recipeFiles, links);
  for (const [path, text] of writtenFiles(actions)) files.write(`${recipeFiles}/${path}`, text);
  const stepsNeedRoot = actions.some((action) => action.kind === 'take destdir' && action.needsRoot);
  const packingNeedsRoot = installed.some(isUnreadable);
  const tools = [...installTools(actions), ...(stepsNeedRoot || packingNeedsRoot ? ['fakeroot'] : [])];

  const others = ['debian', '.pc', ...sources.slice(1).map(componentOf)].map((name) => `--exclude=./${name}`).join(' ');
  const layout = layoutCommands(files, recipeFiles, sources, patched, (source, place) =>
    folderOf(source)
      ? `cp -a "$top"/${folderOf(source)}. ${call(place)}`
      : `tar -c -C "$top" --anchored ${others} . | ${call('tar', '-xp', '-C', place)}`,
  );
  const scans = job.autoRequires ? distroScans(installed) : [];
  const scanned = ['shlibs', ...scans.map(({ name }) => name)].map((name) => `\${${name}:Depends}`);
  const texts = {
    changelog: job.changelog,
    control: controlFile(job, list, tools, scanned, packingNeedsRoot),
    copyright: copyrightFile(job, licenceTexts(files, bundle.staged, list), list),
    compat: job.debhelper < 12 ? `${job.debhelper}\n` : '',
    rules: rulesFile(job, installed, variable, stepsNeedRoot),
    'shlibs.local': job.autoRequires ? privateShlibs(installed) : '',
    ...Object.fromEntries(
      scans.map(({ name, sonames }) => [
        `shlibs.${name}`,
        `# The other private libraries.\n${privateShlibs(installed, sonames)}`,
      ]),
    ),
    [`${RECIPE_FILES}/build.sh`]: script(
      'Runs the steps on a copy of the sources, in which each has a folder of its own.',
      ...[`top=$PWD files=$PWD/debian/${RECIPE_FILES}`, `rm -rf ${WORK}`, `mkdir -p ${WORK}/build`, `cd ${WORK}/build`],
      ...[layout, stepCommands(bundle)],
    ),
    [`${RECIPE_FILES}/install.sh`]: script(
      'Puts the files of all packages into debian/tmp.',
      ...[
        `root=$PWD/debian/tmp files=$PWD/debian/${RECIPE_FILES}`,
        `cd ${WORK}/build`,
        installCommands(actions, installed, variable),
      ],
      ...commandsFor(
        'chmod +x',
        installed.filter(isOverlooked).map(({ path }) => shellPattern({ literal: path, wildcard: '' }, variable)),
      ),
    ),
    [`${RECIPE_FILES}/divide.sh`]: divideScript(job),
    // Without a pattern of its own, dpkg-source would drop files such as *.a and .gitignore when it packs the tree again.
    'source/options': `tar-ignore = ${WORK}\n`,
    [`${RECIPE_FILES}/finish.sh`]: finishScript(job, list, variable),
    ...Object.fromEntries(job.packages.flatMap((pkg) => packageFiles(job, pkg, list, installed, variable))),
  };
  for (const [name, text] of Object.entries(texts)) if (text) files.write(`${tree}/debian/${name}`, text);
  files.setMode(`${tree}/debian/rules`, 0o755);
  await writeDsc(job, system, tree, sources);
}

function script(purpose: string, ...commands: string[]): string {
  return `${lines('#!/bin/sh', `# ${purpose}`, 'set -e', 'umask 022', commands)}\n`;
}

/** Keeps dpkg from substituting variables: `${}` is its spelling of a dollar sign. */
function literal(text: string): string {
  return text.replaceAll('${', () => '${}{');
}

/** Whether only root could pack it. */
function isUnreadable({ kind, mode }: Listed): boolean {
  const needed = kind === 'folder' ? 0o500 : 0o400;
  return (mode & needed) !== needed;
}

function controlFile(
  job: DebSourceJob,
  list: readonly Listed[],
  tools: readonly string[],
  scanned: readonly string[],
  needsRoot: boolean,
): string {
  const debhelper = job.debhelper < 12 ? `debhelper (>= ${job.debhelper})` : `debhelper-compat (= ${job.debhelper})`;
  const source = paragraph({
    Source: job.name,
    Section: job.section,
    Priority: 'optional',
    Maintainer: literal(job.maintainer),
    Homepage: literal(job.website),
    'Build-Depends': [debhelper, job.buildDepends, ...tools].filter(Boolean).join(', '),
    'Rules-Requires-Root': needsRoot ? 'binary-targets' : 'no',
    'Standards-Version': '4.6.2',
  });
  const binaries = job.packages.map((pkg) => {
    const libraries = [...(job.autoRequires && !pkg.isNoarch ? scanned : []), '${misc:Depends}'];
    return paragraph({
      Package: pkg.name,
      Section: pkg.section,
      Architecture: pkg.isNoarch ? 'all' : job.bundle.isForOneArchitecture ? job.architecture : 'linux-any',
      'Multi-Arch': pkg.multiArch,
      ...relationsOf(job, pkg, list, {
        sourceVersion: '${source:Version}',
        binaryVersion: '${binary:Version}',
        libraries,
      }),
      ...builtUsingVariables(pkg, list),
      Description: literal(descriptionOf(pkg)),
    });
  });
  return [source, ...binaries].join('\n');
}

/** Those that debhelper reads for one package, by name. */
function packageFiles(
  job: DebSourceJob,
  pkg: DebPackage,
  list: readonly Listed[],
  installed: readonly Listed[],
  variable: Variable,
): [string, string][] {
  const { name } = pkg;
  const own = filesOf(list, name);
  const choices = { takesFolders: true, takesWildcards: true, ...claimedBy(job.bundle, name, job.name) };
  const patterns = patternsFor(installed, leavesOf(own), { ...choices, mayMatch: (one) => one.package === name });
  // debhelper divides a line at any space, and from level 13 on it knows variables.
  const glob = (text: Path): string =>
    text.replace(/[*?[\]{}\\]/g, '\\$&').replace(/[ \v\f\r]|\$/g, (char) => (char === '$' ? '[$]' : '[!!-~]'));
  const triplet = job.debhelper < 13 ? '*-linux-*' : `\${${variable.name}}`;
  const install = patterns.map(
    ({ literal, wildcard }) => `${withVariable(literal.slice(1), variable, glob, triplet)}${wildcard}\n`,
  );
  // From version 12.5 on, debhelper replaces such a token.
  const withToken = (text: string): string =>
    job.debhelper < 12 ? text : text.replace(variable.finds, `#${variable.name}#`);
  const texts = [
    ...maintainerScripts(job, pkg, list).map(([kind, text]) => [kind, `${withToken(text)}#DEBHELPER#\n`] as const),
    ['install', install.join('').replace(/^#/gm, '[#]')],
    ['triggers', triggersOf(own)],
  ] as const;
  return texts.map(([kind, text]) => [`${name}.${kind}`, text]);
}

function divideScript({ name, packages }: DebSourceJob): string {
  const rest = [
    `# What a patch adds, and no *.install names, goes into ${name}.`,
    'export LC_ALL=C',
    'held() { [ ! -d "debian/$1" ] || (cd "debian/$1" && find . ! -type d); }',
    `for package in $(dh_listpackages); do held "$package"; done | sort >${WORK}/taken`,
    `mkdir -p debian/${name}`,
    `held tmp | sort | comm -23 - ${WORK}/taken | (cd debian/tmp && xargs -d '\\n' -r cp -a --parents -t ../${name})`,
  ];
  return script(
    'Gives each package its files, also those that are not built this time.',
    'unset DH_INTERNAL_OPTIONS',
    'dh_install --sourcedir=debian/tmp',
    ...(packages.some((one) => one.name === name) ? rest : ['dh_missing --fail-missing']),
  );
}

/** debhelper takes every file in /etc for a configuration file, and no other. */
function conffileCommands(entries: readonly Listed[], variable: Variable): string[] {
  const words = (isConfig: boolean): string[] =>
    entries
      .filter(({ kind, path }) => kind === 'file' && path.startsWith('/etc/') !== isConfig)
      .flatMap(({ path, category }) => ((category === 'config') === isConfig ? shellWord(path, variable) : []));
  return [...commandsFor('mark', words(true)), ...commandsFor('unmark', words(false))];
}

function finishScript(job: DebSourceJob, list: readonly Listed[], variable: Variable): string {
  const cases = job.packages.flatMap((pkg) => {
    const { name } = pkg;
    const entries = filesOf(list, name).map((one): Listed => {
      const mode = packedMode(one);
      return isOverlooked(one) ? { ...one, mode, traits: { unusualMode: true } } : { ...one, mode };
    });
    const commands = [
      ...conffileCommands(entries, variable),
      ...modeCommands(entries, variable),
      ...builtUsingCommands(pkg, list),
    ];
    return commands.length > 0
      ? [`    ${name})`, commands.join('\n').replace(/(?<![^\n])/g, '      '), '      ;;']
      : [];
  });
  return script(
    'Gives the files their modes, and each package the documents and fields that Debian Policy asks for.',
    String.raw`mark() { printf '%s\n' "$@" >>"$conffiles"; }`,
    'unmark() {',
    `  printf '%s\\n' "$@" | LC_ALL=C grep -avxFf - "$conffiles" >${WORK}/conffiles || :`,
    `  if [ -s ${WORK}/conffiles ]; then mv ${WORK}/conffiles "$conffiles"; else rm -f "$conffiles"; fi`,
    '}',
    'for package in $(dh_listpackages); do',
    '  root=debian/$package',
    '  conffiles=$root/DEBIAN/conffiles',
    `  ${USUAL_MODES}`,
    ...(cases.length > 0 ? ['  case $package in', ...cases, '  esac'] : []),
    '  doc=$root/usr/share/doc/$package',
    '  if [ -L "$doc" ]; then continue; fi',
    '  mkdir -p "$doc"',
    '  mode=$(stat -c %a "$doc")',
    '  chmod u+w "$doc"',
    '  [ -e "$doc/copyright" ] || [ -L "$doc/copyright" ] || cat debian/copyright >"$doc/copyright"',
    '  [ -e "$doc/changelog.Debian.gz" ] || gzip -9n <debian/changelog >"$doc/changelog.Debian.gz"',
    '  chmod "$mode" "$doc"',
    'done',
  );
}
