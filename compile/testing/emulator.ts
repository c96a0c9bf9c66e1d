import { posix } from 'node:path';
import { type Mount, scratch } from '../../llb/index.ts';
import { runProgram } from '../exec/program.ts';
import type { Build } from '../model/build.ts';
import { EMULATOR } from '../model/paths.ts';
import { isForeign } from '../model/platforms.ts';
import { distroImage, fittingWorker } from '../workers/worker.ts';
import script from './emulator.sh';

/**
 * Where the kernel has no emulator, an engine may bring its own, but only to a foreign vertex, which the runner's is
 * not. So a foreign vertex hands it over.
 */
export async function emulatorMounts(build: Build): Promise<Record<string, Mount>> {
  if (!isForeign(build)) return {};
  const { state } = (await fittingWorker(build)) ?? (await distroImage(build));
  const folder = posix.dirname(EMULATOR);
  const program = { main: 'emulator.sh', files: { 'emulator.sh': script } };
  const exec = runProgram(build, { ...state, platform: build.platform }, program, [EMULATOR], {
    name: '[internal] look for an emulator',
    mounts: { [folder]: { type: 'bind', from: scratch, access: 'write' } },
  });
  return { [folder]: { type: 'bind', from: exec.mount(folder) } };
}
