/** One project, as a new user would take it: `tinsmith init`, a build, and `verify`. */
import { mkdir, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { installedFile } from '../cli/installation.ts';
import { run, tryRun } from '../cli/system/run.ts';
import { crateArchive } from '../test/harness/upstream.ts';
import { type Comparison, compare, contentsOf } from './compare.ts';
import type { DebianPackages } from './debian.ts';
import type { Entry } from './projects.ts';

export const STAGES = ['init', 'build', 'verify'] as const;
export type Stage = (typeof STAGES)[number];

export interface Setting {
  /** Gets a folder for each project, with its logs. */
  readonly folder: string;
  readonly until: Stage;
  /** These reach the engine, and the registries as this machine does. */
  readonly env: NodeJS.ProcessEnv;
  readonly flags: readonly string[];
}

export interface Result {
  readonly preset?: string | undefined;
  readonly failed?: Stage | undefined;
  readonly packages?: readonly string[];
  readonly warnings?: readonly string[];
  readonly comparison?: Comparison;
}

export async function tryProject(
  entry: Entry,
  debian: DebianPackages,
  { folder, until, env, flags }: Setting,
): Promise<Result> {
  const home = join(folder, entry.source);
  const cwd = await unpacked(entry, debian, home);
  const tinsmith = async (stage: Stage, ...args: string[]): Promise<string | undefined> => {
    const { status, stderr } = await tryRun([process.execPath, installedFile('dist/cli.js'), ...args], { cwd, env });
    await writeFile(join(home, `${stage}.log`), stderr);
    return status === 0 ? stderr : undefined;
  };
  const said = await tinsmith('init', 'init');
  if (!said) return { failed: 'init' };
  const [preset, distro] = [/which uses (\w+)/, /--target (\w+)\//].map((pattern) => pattern.exec(said)?.[1]);
  if (until === 'init') return { preset };

  const build = (stage: Stage, output: string): Promise<string | undefined> =>
    tinsmith(
      stage,
      'build',
      '--progress=plain',
      ...flags,
      '--file=recipe.yml',
      `--target=${distro}/${output}`,
      `--output=${join(home, output)}`,
      '.',
    );
  const log = await build('build', 'deb');
  if (!log) return { preset, failed: 'build' };
  const debs = (await readdir(join(home, 'deb'))).filter((name) => /(?<!-dbgsym_.*)\.deb$/.test(name));
  const comparison = compare(
    await contentsOf(debs.map((name) => join(home, 'deb', name))),
    await contentsOf(await debian.debs()),
  );
  await writeFile(join(home, 'lacked-files'), comparison.lackedFiles.map((path) => `${path}\n`).join(''));
  return {
    preset,
    failed: until === 'verify' && !(await build('verify', 'verify')) ? 'verify' : undefined,
    packages: debs.map((name) => name.replace(/_.*/, '')),
    warnings: [...new Set(log.match(/(?<=warning: .*\[)[a-z-]+(?=\]$)/gm))],
    comparison,
  };
}

/** Into a folder with the name that its archive gives it. */
async function unpacked(entry: Entry, debian: DebianPackages, home: string): Promise<string> {
  await rm(home, { recursive: true, force: true });
  const inside = join(home, 'unpacked');
  await mkdir(inside, { recursive: true });
  await run([
    'tar',
    '--no-same-owner',
    '-xf',
    (await fromRegistry(entry, home)) ?? (await debian.tarball()),
    '-C',
    inside,
  ]);
  const [top = '', other] = await readdir(inside);
  const project = join(home, other ? `${entry.source}-${debian.version}` : top);
  await rename(other ? inside : join(inside, top), project);
  return project;
}

/** Downloads with the registry's own client, and gives the archive. */
async function fromRegistry({ npm, crate }: Entry, cwd: string): Promise<string | undefined> {
  if (npm) return join(cwd, (await run(['npm', 'pack', '--silent', npm], { cwd })).trim());
  return crate && crateArchive(crate);
}
