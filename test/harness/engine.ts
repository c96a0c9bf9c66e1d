import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { Daemon } from '../../cli/engine/daemon.ts';
import { lastLines, type Outcome } from '../../cli/system/run.ts';
import type { DockerClient } from './docker-client.ts';
import { writeFiles } from './files.ts';
import { type Progress, readProgress } from './progress.ts';
import type { Project } from './project.ts';
import { scratchFolder } from './suite.ts';
import { takeTurn } from './turns.ts';

export interface BuildOptions {
  target?: string;
  /** The recipe, within the project. `recipe.yml` by default. */
  file?: string;
  args?: Record<string, string>;
  /** Named contexts: a project, a folder, or an address such as `docker-image://…`. */
  contexts?: Record<string, string | Project>;
  /** Secrets' values by id. */
  secrets?: Record<string, string>;
  platform?: string;
  /** Further arguments for the engine's own client. */
  flags?: string[];
  /** The names of vertices that must run. It is an error if one comes from the cache, or is not there. */
  mustRun?: string[];
  /** Set this if the test asserts that something is cached. The build then has the engine to itself. */
  expectsCache?: boolean;
}

export interface Build extends Progress {
  ok: boolean;
  /** The folder to which the result was exported. */
  out: string;
  stdout: string;
}

export interface Engine {
  name: string;
  /** Exports the result to a folder. Throws with the end of the log if the build fails. */
  build(project: Project, options?: BuildOptions): Promise<Build>;
  tryBuild(project: Project, options?: BuildOptions): Promise<Build>;
  /** Builds an image, and returns its tag in `store`. */
  image(project: Project, options?: BuildOptions): Promise<string>;
  /** The Docker that holds and runs its images. */
  store: DockerClient;
}

type Destination = { folder: string } | { tag: string };

/** Runs an engine's client with `--progress=rawjson`. */
export type Solve = (project: Project, options: BuildOptions, destination: Destination) => Promise<Outcome>;

export function engine(daemon: Daemon, client: Solve, store: DockerClient): Engine {
  const { name } = daemon;
  const solve: Solve = (project, options, destination) =>
    takeTurn(daemon, options.expectsCache ?? false, () => client(project, options, destination));
  async function tryBuild(project: Project, options: BuildOptions = {}): Promise<Build> {
    const out = await scratchFolder('out');
    const { status, stdout, stderr } = await solve(project, options, { folder: out });
    const progress = readProgress(stderr);
    if (status === 0) checkRan(progress, options);
    return { ok: status === 0, out, stdout, ...progress };
  }
  const failure = (log: string): Error => new Error(`the build failed on ${name}:\n${lastLines(log, 60)}`);
  return {
    name,
    store,
    tryBuild,
    async build(project, options) {
      const build = await tryBuild(project, options);
      if (!build.ok) throw failure(build.log);
      return build;
    },
    async image(project, options = {}) {
      const tag = `localhost/built:${randomUUID()}`;
      const { status, stderr } = await solve(project, options, { tag });
      const progress = readProgress(stderr);
      if (status !== 0) throw failure(progress.log);
      checkRan(progress, options);
      return tag;
    },
  };
}

function checkRan({ ran }: Progress, { mustRun = [] }: BuildOptions): void {
  expect(ran, 'the vertices that ran').toEqual(expect.arrayContaining(mustRun));
}

/**
 * The options of a build on a Docker that takes nothing from the cache, and proves it by the vertices that make its
 * result. A host name of its own keeps its containers apart from those that other tests expect to be cached.
 */
export function uncached(options: BuildOptions, ...mustRun: [string, ...string[]]): BuildOptions {
  const args = { ...options.args, BUILDKIT_SANDBOX_HOSTNAME: randomUUID() };
  return { ...options, args, flags: [...(options.flags ?? []), '--no-cache'], mustRun };
}

/** Both clients take secrets in the same form. */
export async function secretFlags(secrets: Record<string, string> = {}): Promise<string[]> {
  const ids = Object.keys(secrets);
  if (ids.length === 0) return [];
  const folder = await scratchFolder('secrets');
  await writeFiles(folder, secrets);
  return ids.map((id) => `--secret=id=${id},src=${join(folder, id)}`);
}

export function contextEntries({ contexts = {} }: BuildOptions): [name: string, location: string][] {
  return Object.entries(contexts).map(([name, context]) => [name, typeof context === 'string' ? context : context.dir]);
}
