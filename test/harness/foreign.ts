import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { unpackedPackages } from '../../cli/debian/packages.ts';
import { binfmtFolder, hasEmulator } from '../../cli/emulators.ts';
import { foreignDebianImage } from '../../cli/images/debian.ts';
import { provideImage } from '../../cli/images/provide.ts';
import { hasCode } from '../../cli/system/error-codes.ts';
import { run } from '../../cli/system/run.ts';
import { together } from '../../cli/system/together.ts';
import { dockerDaemon } from './daemons.ts';
import { publish } from './images.ts';

const arm64 = { os: 'linux', architecture: 'arm64' };

/** Gives the default Docker and buildkitd a Debian 12 for arm64 that they can run, and returns its reference. */
export async function arm64Base(): Promise<string> {
  const image = await foreignDebianImage('bookworm', arm64, ['--network=host']);
  await together([provideImage(await dockerDaemon.builder(), image), registerEmulator()]);
  await publish(image.reference);
  return image.reference;
}

/** Gives the default Docker a Debian 12 for 386, a foreign platform that needs no emulator, and returns its reference. */
export async function i386Base(): Promise<string> {
  const image = await foreignDebianImage('bookworm', { os: 'linux', architecture: '386' }, ['--network=host']);
  await provideImage(await dockerDaemon.builder(), image);
  return image.reference;
}

/** The registration is the machine's, so one that exists stays as it is. The kernel keeps the program open. */
export async function registerEmulator(): Promise<void> {
  const register = join(binfmtFolder, 'register');
  if (!existsSync(register)) await run(['mount', '-t', 'binfmt_misc', 'binfmt_misc', binfmtFolder]);
  if (await hasEmulator(arm64)) return;
  const root = await unpackedPackages(['qemu-user-static'], 'bookworm');
  const rule = await readFile(join(root, 'usr/lib/binfmt.d/qemu-aarch64.conf'), 'utf8');
  await writeFile(register, rule.trim().replace(':/usr/', `:${root}/usr/`)).catch(async (error: unknown) => {
    // Another test file may have been quicker.
    if (!(hasCode(error, 'EEXIST') && (await hasEmulator(arm64)))) throw error;
  });
}
