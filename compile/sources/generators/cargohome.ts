import { type State, scratch } from '../../../llb/index.ts';
import type { Build } from '../../model/build.ts';
import script from './cargohome.sh';
import { type Downloader, download, type Task } from './task.ts';

const cargo: Downloader = { script, manifest: 'Cargo.toml', tool: 'cargo', packages: 'cargo' };

export function downloadCrates(build: Build, worker: State, tasks: readonly Task<'cargohome'>[]): State {
  return tasks.reduce(
    (before, task) => download(build, worker, task, cargo, before, { name: `[${task.name}] download crates` }),
    scratch,
  );
}
