import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { newestDistro } from '../compile/formats/index.ts';
import { SYSTEM_KINDS } from '../compile/outputs/system/index.ts';
import { BOOTABLE_PLATFORMS, type Machine, machineFor } from '../compile/workers/machines.ts';
import { parsePlatform } from '../llb/index.ts';
import { type Port, parsePort } from '../spec/index.ts';
import { buildOn } from './build.ts';
import { type Builder, isNativePlatform } from './engine/builder.ts';
import { withBuilder } from './engine/choose.ts';
import { Failure } from './failure.ts';
import { BUILD_FLAGS, passOn } from './passed-flags.ts';
import { say } from './progress.ts';
import { emulatorArguments, SYSTEM_DIR } from './qemu.ts';
import { contextOf } from './recipe-file.ts';
import { catchInterruptions } from './system/interruption.ts';
import { cleanUp, runInForeground } from './system/run.ts';
import { withFolder } from './system/temporary.ts';

interface Flags {
  readonly target: string;
  readonly platform?: string;
  readonly context?: string;
  readonly network?: readonly string[];
  readonly publish?: readonly Port[];
  readonly shell?: boolean;
  readonly kvm: boolean;
  readonly quiet?: boolean;
}

export function addBootCommand(program: Command): void {
  const command = program
    .command('boot')
    .summary('build a system and boot it on this terminal')
    .description(
      'Builds a disk, an iso or a kernel, and boots it in QEMU. Ctrl-A and then X ends it. Its changes are dropped.',
    )
    .argument('<file>', 'the recipe')
    .requiredOption('--target <TARGET>', 'such as trixie/disk', targetArgument)
    .option('--platform <PLATFORM>', BOOTABLE_PLATFORMS.join(' or '))
    .option('--context <FOLDER>', "the project (default: this folder if it holds the recipe, else the recipe's)")
    .option('--shell', "give root's shell in place of the login, in this boot alone")
    .option('-p, --publish <HOST:GUEST>', "lead a port of this machine's loopback to the system", portArgument)
    .option('--no-kvm', 'emulate the processor, even where there is KVM')
    .option('-q, --quiet', "show the build's errors, and not its progress");
  const forBuild = passOn(command, [
    ...BUILD_FLAGS,
    ['--network <MODE>', "host gives the build and QEMU this machine's network"],
  ]);
  command.action(async (file: string, flags: Flags) => {
    catchInterruptions();
    process.exitCode = await boot(file, flags, [...forBuild(), ...(flags.quiet ? ['--progress=quiet'] : [])]);
  });
}

function targetArgument(target: string): string {
  if (Object.hasOwn(SYSTEM_KINDS, target.replace(/^[^/]*\/?/, ''))) return target;
  throw new InvalidArgumentError(`Pass a distro's ${Object.keys(SYSTEM_KINDS).join(', ')}, such as trixie/disk.`);
}

function portArgument(given: string, earlier: Port[] = []): Port[] {
  try {
    return [...earlier, parsePort(given)];
  } catch {
    throw new InvalidArgumentError('Pass two ports, such as 8080:80.');
  }
}

async function boot(file: string, flags: Flags, buildFlags: string[]): Promise<number> {
  const { target, platform = `linux/${parsePlatform(process.arch).architecture}`, context = contextOf(file) } = flags;
  const machine = machineFor(parsePlatform(platform));
  if (!machine) throw new Failure(`no system boots on ${platform}: pass --platform ${BOOTABLE_PLATFORMS.join(' or ')}`);
  return withBuilder(undefined, (builder, embedded) =>
    withFolder('boot', async (folder) => {
      const build = (args: string[]): Promise<number> => buildOn(builder, embedded, args, { stdout: 'ignore' });
      const system = join(folder, 'system');
      const chosen = flags.platform ? ['--platform', platform] : [];
      const image = `localhost/tinsmith-qemu:${parsePlatform(platform).architecture}`;
      const forTools = buildFlags.filter((flag) =>
        /^--(network|progress|secret=id=ca-certificates,|build-arg=\w+_proxy)/i.test(flag),
      );
      const status =
        (await build([
          '--file',
          file,
          '--target',
          target,
          '--output',
          system,
          ...chosen,
          ...buildFlags,
          resolve(context),
        ])) ||
        (await build([...(await emulatorImage(machine, join(folder, 'qemu'))), '--tag', image, '--load', ...forTools]));
      if (status !== 0) return status;
      const onHost = embedded || flags.network?.at(-1) === 'host';
      const kvm = flags.kvm && isNativePlatform(platform) && existsSync('/dev/kvm');
      return runEmulator(builder, image, system, { ...flags, machine, onHost, kvm });
    }),
  );
}

/** In a container, so that it is the same on every machine, with its firmware. Returns the arguments that build it. */
async function emulatorImage({ emulator, firmware }: Machine, folder: string): Promise<string[]> {
  await mkdir(folder);
  const recipe = join(folder, 'recipe.yml');
  await writeFile(recipe, JSON.stringify({ dependencies: { runtime: [emulator.package, firmware.package] } }));
  return ['--file', recipe, '--target', `${newestDistro.key}/container/depsonly`, '--provenance=false', folder];
}

async function runEmulator(
  { docker, env }: Builder,
  image: string,
  system: string,
  settings: Flags & { machine: Machine; onHost: boolean },
): Promise<number> {
  const { publish = [], onHost, kvm } = settings;
  const files = await readdir(system);
  const commandLine = files.find((name) => name.endsWith('.cmdline'));
  const name = `tinsmith-boot-${randomUUID().slice(0, 8)}`;
  const forwards = publish.map(({ address = '127.0.0.1', container, host = container, protocol }) => ({
    address,
    host,
    guest: container,
    protocol,
  }));
  const flags = [
    ...['--rm', '--interactive', '--pull=never', '--user=0', `--name=${name}`, `--volume=${system}:${SYSTEM_DIR}:ro`],
    ...(process.stdin.isTTY && process.stdout.isTTY ? ['--tty'] : []),
    ...(kvm ? ['--device=/dev/kvm'] : []),
    ...(onHost
      ? ['--network=host']
      : forwards.map(({ address, host, protocol }) => `--publish=${address}:${host}:${host}/${protocol}`)),
  ];
  const args = emulatorArguments({
    ...settings,
    files,
    commandLine: commandLine && (await readFile(join(system, commandLine), 'utf8')).trim(),
    forwards: forwards.map((forward) => ({ ...forward, address: onHost ? forward.address : '' })),
  });
  say(`booting${kvm ? ' with KVM' : ''}; Ctrl-A and then X ends it`);
  try {
    return await runInForeground([docker, 'run', ...flags, image, ...args], env);
  } finally {
    await cleanUp([docker, 'rm', '--force', name], env);
  }
}
