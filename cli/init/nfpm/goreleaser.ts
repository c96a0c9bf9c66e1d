/** Reads the `nfpms` of a GoReleaser file, with the builds that they pack. */
import { posix } from 'node:path';
import { nameOf } from '../identity.ts';
import { first } from '../project.ts';
import type { Inputs } from '../recipe.ts';
import { asFields, type ExpanderFor, hookSteps, programsOf, variablesOf } from './builds.ts';
import type { Field } from './field.ts';
import type { Reading } from './reading.ts';
import { FORMATS, type Format, overridden, type Provided } from './settings.ts';
import { type Arguments, templateExpander } from './variables.ts';

export const OVERRIDES = 'lintian-overrides';

export function readGoReleaser(root: Field, { project, git }: Inputs, args: Arguments): Reading {
  const module = first(project.read('go.mod'), /^module\s+"?([^\s"]+)/m) ?? '';
  const repository = git.remote?.replace(/(\.git)?\/?$/, '') ?? module.replace(/\/v\d+$/, '');
  const ProjectName =
    root.get('project_name').text() || posix.basename(repository) || nameOf(project, { programs: [] }).value;
  const tagPrefix = root.get('monorepo.tag_prefix').text();
  const prefix = versionPrefix(git, tagPrefix);
  const own = { ProjectName, ModulePath: module, Tag: `${prefix}\${PACKAGE_VERSION}` };
  const env = variablesOf(root.get('env'), (fields) => templateExpander({ ...own, ...fields }, args));
  const expanderFor: ExpanderFor = (fields) => templateExpander({ ...own, ...asFields(env), ...fields }, args);
  for (const key of ['version', 'dist', 'snapshot']) root.get(key).skip();

  const nameIn = (entry: Field): string => expanderFor()(entry.get('package_name')) || ProjectName;
  const entries = root.get('nfpms').items();
  const name = entries[0] ? nameIn(entries[0]) : root.fail('there is no "nfpms" here: run init without --from');
  const chosen = new Map<Format, Field>();
  for (const entry of entries) {
    for (const key of ['id', 'file_name_template']) entry.get(key).skip();
    for (const item of nameIn(entry) === name ? entry.get('formats').items() : []) {
      const format = FORMATS.find((one) => one === item.text());
      if (!format) item.remark(`Tinsmith makes no ${item.text()}: keep GoReleaser for it`);
      else if (chosen.has(format)) item.remark(`left out, as an earlier entry makes the ${format}: write a flavor`);
      else chosen.set(format, entry);
    }
    if (nameIn(entry) !== name)
      entry.remark(`left out, as ${nameIn(entry)} is another package: add it under "packages", or give it a recipe`);
    else if (![...chosen.values()].includes(entry)) entry.skip();
  }
  if (chosen.size === 0) root.get('nfpms').fail(`"formats" has none of ${FORMATS.join(', ')}: add one`);

  const packs = (entry: Field, id: string): boolean => {
    const ids = [...entry.get('ids').texts(), ...entry.get('builds').texts()];
    return !entry.get('meta').flag() && (ids.length === 0 || ids.includes(id));
  };
  const builds = root.get('builds').isSet ? root.get('builds').items() : [root.get('build')];
  const isWanted = (id: string): boolean => [...chosen.values()].some((entry) => packs(entry, id));
  const programs = programsOf(builds, ProjectName, isWanted, expanderFor);
  const overrides = chosen.get('deb')?.get('deb.lintian_overrides').texts() ?? [];
  const formats = [...chosen].map(([format, entry]) => {
    const get = overridden(entry, format);
    get('file_name_template').skip();
    const expand = expanderFor({ PackageName: name, Format: format, Release: get('release').text() });
    const bindir = expand(entry.get('bindir')) || '/usr/bin';
    const provided: Provided[] = programs
      .filter(({ ids }) => ids.some((id) => packs(entry, id)))
      .map(({ path, binary }) => ({ from: path, dest: posix.join('/', bindir, binary), mode: 0o755 }));
    if (format === 'deb' && overrides.length > 0)
      provided.push({ from: OVERRIDES, dest: `/usr/share/lintian/overrides/${name}`, mode: 0o644 });
    return { format, get, expand, isGoReleaser: true, provided };
  });
  const before = hookSteps(root.get('before.hooks'), expanderFor);
  const [program] = programs;
  return {
    name,
    version: { git: `${tagPrefix}${prefix || '[0-9]'}*` },
    formats,
    noarch: [...chosen.values()].every((entry) => entry.get('meta').flag()),
    platforms: program?.platforms.filter((one) => programs.every(({ platforms }) => platforms.includes(one))) ?? [],
    lintianOverrides: overrides.map((line) => `${name}: ${line}\n`).join(''),
    build: {
      env,
      steps: [...before, ...programs.flatMap(({ steps }) => steps)],
      dirs: [...new Set(programs.map(({ dir }) => dir))],
      hasHooks: before.length > 0 || programs.some(({ hasHooks }) => hasHooks),
    },
  };
}

/** GoReleaser releases only a tag that is a version, with or without a `v`. Any other names something else. */
function versionPrefix({ tag = '', ownTags = [], earlierTags = [] }: Inputs['git'], tagPrefix: string): string {
  // git lists tags by name, which puts those with a `v` last.
  const release = [tag, ...ownTags.toReversed(), ...earlierTags.toReversed()]
    .flatMap((one) => (one.startsWith(tagPrefix) ? one.slice(tagPrefix.length) : []))
    .find((one) => /^v?\d+\.\d/.test(one));
  return !release || release.startsWith('v') ? 'v' : '';
}
