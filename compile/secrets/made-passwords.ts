/** A package's script may generate a password into a file. All users of the output would share that, so it is refused. */
import { posix } from 'node:path';
import type { State } from '../../llb/index.ts';
import { type PasswordsJob, REPORT } from '../../pack/index.ts';
import { type Location, locate } from '../../spec/index.ts';
import { readOnly, unhashed } from '../exec/mounts.ts';
import { resultOf } from '../exec/process.ts';
import { runJob } from '../exec/runner.ts';
import type { Compilation } from '../model/build.ts';
import { readText } from '../model/host.ts';
import { WRITTEN_BY_SCRIPTS } from '../model/paths.ts';
import { isAllowed } from '../model/warnings.ts';
import { auditList } from './made-keys.ts';
import { installedAgain } from './second-installation.ts';

const REMEDIES = {
  image: 'make it when a container starts instead, or replace it then and allow this file',
  system: 'remove it with a step, and have a service make one at the first boot',
  extension: 'have its service make one when it first starts',
};

interface Tree {
  readonly state: State;
  readonly path?: string;
}

/** `output` is what becomes of `installed`, if later steps may remove a password. Those are repeated only if there is one. */
export function refusePasswords(
  build: Compilation,
  kind: keyof typeof REMEDIES,
  installed: State,
  dependencies: Location | undefined,
  output?: Tree,
): void {
  const { host, recipe } = build;
  auditList(build, installed, WRITTEN_BY_SCRIPTS, async (written) => {
    const doubtful = await search(build, written, { state: installed });
    const open = doubtful.filter((path) => !isAllowed(host, { name: 'secret-file', paths: [path] }));
    const made = await search(build, open, { state: installed }, installedAgain);
    for (const path of output ? await search(build, made, output, installedAgain) : made) {
      const isOwn = JSON.stringify(recipe.scripts ?? {}).includes(posix.basename(path));
      const message = `${path}: a package's script generated a password or another random value here, which all who get the ${kind} would share: ${REMEDIES[kind]}`;
      host.warn({ name: 'secret-file', message, paths: [path], at: isOwn ? locate(recipe, 'scripts') : dependencies });
    }
  });
}

async function search(
  build: Compilation,
  paths: string[],
  { state, path }: Tree,
  again?: (first: State) => State,
): Promise<string[]> {
  if (paths.length === 0) return [];
  const job: PasswordsJob = { paths, root: '/first', again: again && '/second' };
  const report = resultOf((options) => runJob(build, build.host.runtime(), 'passwords', job, options), {
    name: '[internal] look for generated passwords',
    mounts: {
      '/first': unhashed(build, readOnly(state, path)),
      ...(again && { '/second': unhashed(build, readOnly(again(state), path)) }),
    },
  });
  return JSON.parse(await readText(build.host, report, REPORT)) as string[];
}
