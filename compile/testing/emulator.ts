import { posix } from 'node:path';
import type { Mount } from '../../llb/index.ts';
import { readOnly } from '../exec/mounts.ts';
import { produce, program } from '../exec/program.ts';
import type { Build } from '../model/build.ts';
import { EMULATOR, OUT_DIR } from '../model/paths.ts';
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
  const root = { ...state, platform: build.platform };
  const copied = produce(build, root, program('emulator.sh', script), [`${OUT_DIR}/${posix.basename(EMULATOR)}`], {
    name: '[internal] look for an emulator',
  });
  return { [folder]: readOnly(copied) };
}
