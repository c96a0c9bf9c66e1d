/** Writes a recipe from the file of nFPM or GoReleaser. */
import { posix } from 'node:path';
import { matcher } from '../../../pack/index.ts';
import { packagerOf } from '../identity.ts';
import { licenceOf } from '../licence.ts';
import { KEPT, marked, printSections } from '../print.ts';
import { first, ownFiles, type Project } from '../project.ts';
import { excludesOf, HEAD, type Inputs } from '../recipe.ts';
import { secretsOf } from '../secrets.ts';
import { descriptionOf } from '../texts.ts';
import { toolchainFor } from '../toolchains.ts';
import { SOURCE } from './builds.ts';
import { changelogOf } from './changelog.ts';
import type { Context } from './contents.ts';
import { openFile } from './field.ts';
import type { Files } from './files.ts';
import { OVERRIDES, readGoReleaser } from './goreleaser.ts';
import { readNfpm } from './nfpm.ts';
import type { Reading } from './reading.ts';
import { remarkOnUnread } from './remedies.ts';
import type { Settings } from './settings.ts';
import { divide, TARGETS } from './targets.ts';
import { type Arguments, asWord, variablesIn, withDefaults } from './variables.ts';

/** The source that has the files which are built beforehand. */
const PREBUILT = 'prebuilt';

export interface Converted {
  readonly text: string;
  readonly targets: readonly string[];
  readonly remarks: readonly string[];
}

/** GoReleaser's comes first, as it also says how to build. */
export function findConfiguration(project: Project): string[] {
  const goreleaser = project.files.filter((path) => /^(\.config\/|\.)?goreleaser\.ya?ml$/.test(path));
  return [
    ...goreleaser.filter((path) => /^nfpms:/m.test(project.read(path))),
    ...ownFiles(project, /^([^/]+\/){0,2}\.?nfpm\.ya?ml$/),
  ];
}

export function convert(path: string, text: string, inputs: Inputs, files: Files): Converted {
  const root = openFile(path, text);
  const isGoReleaser = ['nfpms', 'builds', 'project_name', 'includes'].some((key) => root.get(key).isSet);
  const args: Arguments = new Map();
  const reading = (isGoReleaser ? readGoReleaser : readNfpm)(root, inputs, args);
  const { build, formats } = reading;
  const prebuilt = new Set<string>();
  const isHidden = matcher(
    files
      .read('.dockerignore')
      ?.match(/^[^#\s].*/gm)
      ?.map((line) => line.trim().replace(/^(!?)\//, '$1')) ?? [],
  );
  const locate: Context['locate'] = (file, field, exists) => {
    if (isHidden(file)) field.remark(`.dockerignore hides ${file} from the build: add the line !${file} to it`);
    const start = file.replace(/[*?[].*/, '');
    if (build && (build.hasHooks || inputs.project.files.some((one) => one.startsWith(start))))
      return `${SOURCE}/${file}`;
    if (!exists) field.remark(`${file} is not there yet: make it before the build, or in "build.steps"`);
    prebuilt.add(asWord(file, args));
    return `${PREBUILT}/${file}`;
  };
  const { common, targets } = divide(formats, { name: reading.name, files, args, locate });
  const { artifacts, scripts, ...relations } = common;
  const head = headOf(reading, inputs, args);
  const changelog = changelogOf((formats[0] as Settings).get('changelog'), files);
  const secrets = build?.steps.length ? secretsOf(inputs.project, SOURCE) : undefined;
  const sources = {
    [SOURCE]: build && sourceOf(build, inputs, secrets?.excludes ?? []),
    [PREBUILT]: prebuilt.size > 0 ? { context: KEPT, includes: [...prebuilt] } : undefined,
    [OVERRIDES]: { inline: { file: { contents: reading.lintianOverrides || undefined } } },
  };
  const sections = [
    { sources },
    { build: build && buildOf(build, inputs.project, args) },
    relations,
    { artifacts },
    { scripts },
    { changelog },
    // Nobody could rebuild a source package that holds compiled files.
    { package_config: { source: prebuilt.size > 0 ? false : undefined } },
    { allow: [...(build?.dirs.length ? ['statically-linked-binary'] : []), ...(secrets?.allow ?? [])] },
  ];
  const body = printSections(sections) + targets;
  const referenced = variablesIn(`${printSections([{ ...head, description: undefined }])}${body}`);
  const used = [...args].filter(([name]) => referenced.includes(name));
  const unset = used.flatMap(([name, value]) => (value || name === 'TARGETARCH' ? [] : name));
  const top = printSections([head, { args: Object.fromEntries(used) }]);
  const others = remarkOnUnread(root, isGoReleaser);
  return {
    // A mode is spelt as the manual spells it.
    text: `${HEAD}\n${top}\n${body}`.replace(/(?<=^ +permissions: 0)o/gm, ''),
    targets: formats.map(({ format }) => TARGETS[format].target),
    remarks: [
      ...root.remarks(),
      ...unset.map(
        (name) => `${name} is now a build argument: give it a default under "args", or pass --build-arg ${name}=…`,
      ),
      ...others,
      ...(secrets?.remarks ?? []),
    ],
  };
}

function headOf({ name, version, formats, noarch, platforms }: Reading, inputs: Inputs, args: Arguments): object {
  const text = (key: string): string | undefined => {
    const values = formats.map(({ expand, get }) => expand(get(key))?.trim() || undefined);
    const value = values.find(Boolean);
    for (const { get } of formats.filter((_, index) => values[index] !== value))
      get(key).remark(`a recipe has one for all formats, "${value}": check it`);
    return value;
  };
  const fixed = (key: string, given = text(key)): string | undefined => {
    const value = given && withDefaults(given, args);
    if (value?.includes('${')) formats[0]?.get(key).remark('this takes no argument in a recipe: write its value there');
    return value;
  };
  const release = text('release');
  const number = (value: string | undefined): unknown => (/^\d+$/.test(value ?? '') ? Number(value) : value);
  const { project } = inputs;
  const deb = formats.find(({ format }) => format === 'deb');
  if (deb && /[A-Z_]|^.$/.test(withDefaults(name, args)))
    deb
      .get(deb.isGoReleaser ? 'package_name' : 'name')
      .remark(
        `a deb's name needs two characters, and has no capital and no "_": rename ${name} as docs/upgrades.md shows`,
      );
  return {
    name: fixed('name', name),
    version: 'git' in version ? version : marked(version),
    revision: number(release && asWord(release, args)),
    epoch: number(text('epoch')),
    description: fixed('description') ?? marked(descriptionOf(project, name, { programs: [] })),
    license: fixed('license') ?? marked(licenceOf(project, undefined)),
    website: fixed('homepage'),
    vendor: fixed('vendor'),
    packager: fixed('maintainer') ?? marked(packagerOf(inputs)),
    noarch: noarch || undefined,
    platforms,
  };
}

type Build = NonNullable<Reading['build']>;

function moduleOf(project: Project, dir: string): string {
  return dir === '.' || project.read(`${dir}/go.mod`) ? dir : moduleOf(project, posix.dirname(dir.replace(/^\/+/, '')));
}

function sourceOf({ dirs }: Build, { project, excludes }: Inputs, secrets: readonly string[]): object {
  const paths = [...new Set(dirs.map((dir) => moduleOf(project, dir)))].filter(
    (dir) =>
      /^\s*require\b/m.test(project.read(posix.join(dir, 'go.mod'))) &&
      !project.read(posix.join(dir, 'vendor/modules.txt')),
  );
  return {
    context: { gitignore: true },
    excludes: excludesOf({ project, excludes: [...excludes, ...secrets] }, { programs: [] }),
    generate: paths.length > 0 ? [{ gomod: paths.join() === '.' ? KEPT : { paths } }] : [],
  };
}

/** An argument reaches a command as a variable. */
function buildOf({ env, steps, dirs }: Build, project: Project, args: Arguments): object | undefined {
  if (steps.length === 0) return undefined;
  const words = (variables: Build['env'] = {}): object =>
    Object.fromEntries(Object.entries(variables).map(([name, value]) => [name, asWord(value, args)]));
  const passed = (command: string): Build['env'] =>
    Object.fromEntries(variablesIn(command).flatMap((name) => (args.has(name) ? [[name, `\${${name}}`]] : [])));
  const oldest = first(project.read(posix.join(moduleOf(project, dirs[0] ?? '.'), 'go.mod')), /^go\s+(\d+(?:\.\d+)+)/m);
  return {
    toolchains: { go: dirs.length > 0 ? toolchainFor('Go', `>=${oldest ?? 1}`)?.[1] : undefined },
    env: words(env),
    steps: steps.map(({ dir, env: own, command }) => ({ dir, env: words({ ...own, ...passed(command) }), command })),
  };
}
