/** `disk`, `iso` and `kernel`: one system, packed in three ways. */
import { formatPlatform, type State, scratch } from '../../../llb/index.ts';
import { type Dictionary, fail, locate, mebibytesOf } from '../../../spec/index.ts';
import { blaming } from '../../exec/failures.ts';
import { disposable, readOnly } from '../../exec/mounts.ts';
import { produce, program } from '../../exec/program.ts';
import { runJob } from '../../exec/runner.ts';
import type { Bootable, KnownDistro } from '../../formats/index.ts';
import { packagesFor } from '../../images/packages.ts';
import type { Build } from '../../model/build.ts';
import type { Output } from '../../model/output.ts';
import { BOOT_DIR, FACTS_DIR, IMAGE_DIR } from '../../model/paths.ts';
import { checkedPackage } from '../../packages/build-package.ts';
import { warnOfNoSbom } from '../../packages/no-sbom.ts';
import type { Package } from '../../packages/package.ts';
import { guard } from '../../secrets/guard.ts';
import { refusePasswords } from '../../secrets/made-passwords.ts';
import { gpgSigner } from '../../signing/gpg.ts';
import { sign } from '../../signing/sign.ts';
import asMachine from '../../testing/as-machine.sh';
import { gate } from '../../testing/gate.ts';
import { lentTools } from '../../toolchains/lent.ts';
import { BOOTABLE_PLATFORMS, type Machine, machineFor } from '../../workers/machines.ts';
import finish from './finish.sh';
import { commandLine } from './kernel-arguments.ts';
import kernelHook from './kernel-hook.sh';
import packScript from './pack.sh';
import { systemTests, withSteps } from './steps.ts';
import updateEsp from './update-esp.sh';

export const SYSTEM_KINDS = {
  disk: 'A disk that boots with UEFI',
  iso: 'A live ISO',
  kernel: 'A kernel, and an initrd that holds the system',
} as const;
export type SystemKind = keyof typeof SYSTEM_KINDS;

const TOOLS = [
  ...['cpio', 'dosfstools', 'e2fsprogs', 'fdisk', 'libarchive13t64', 'mtools', 'qemu-utils', 'squashfs-tools'],
  ...['systemd-ukify', 'xorriso'],
];
const STUBS = '/stubs';

export function systemOutputs({ system, format }: KnownDistro): Dictionary<Output> {
  if (!system || !format) return {};
  const outputOf = (kind: SystemKind): Output => ({
    description: SYSTEM_KINDS[kind],
    async plan(build) {
      const machine =
        machineFor(build.platform) ??
        fail(
          `there is no "${kind}" for ${formatPlatform(build.platform)}: pass --platform ${BOOTABLE_PLATFORMS.join(' or ')}`,
        );
      const pkg = checkedPackage(build, format);
      warnOfNoSbom(build, 'a bootable system');
      const packages = await packagesFor(build, format);
      const installed = await system(build, packages);
      const root = await withSteps(build, installed);
      guard(build, { what: 'the system', parts: [{ state: root, name: '/', at: locate(build.recipe, 'system') }] });
      const at = locate(build.recipe.system, 'packages') ?? locate(build.recipe.dependencies, 'runtime');
      refusePasswords(build, 'system', root, at ?? locate(build.recipe, 'system') ?? locate(build.recipe, 'scripts'));
      const [files, tests] = await Promise.all([
        pack(build, kind, pkg, machine, root, installed),
        systemTests(build, root, packages),
      ]);
      const signed = await sign(build, { signers: { gpg: gpgSigner() }, sourcePackages: [] }, files, scratch);
      return { state: gate(signed.binary, tests) };
    },
  });
  return { disk: outputOf('disk'), iso: outputOf('iso'), kernel: outputOf('kernel') };
}

async function pack(
  build: Build,
  kind: SystemKind,
  { name, version, revision, time }: Package,
  machine: Machine,
  root: State,
  { kernelOf, kernelHooks }: Bootable,
): Promise<State> {
  const { key, platform, recipe, options } = build;
  const { hostname = '', kernel_args = [], size, format = 'raw' } = recipe.system ?? {};
  const [tools, stubs, installed] = await Promise.all([
    lentTools(build, options.buildPlatform, 'imaging', TOOLS),
    lentTools(build, platform, 'efi', ['systemd-boot-efi']),
    build.manager.installed(build, root),
  ]);
  const files = {
    'finish.sh': finish,
    'as-machine.sh': asMachine,
    'kernel-hook.sh': kernelHook,
    'update-esp.sh': updateEsp,
    'kernel-arguments': commandLine(kernel_args, machine.console),
  };
  const steady = runJob(build, root, 'erase traces', { time }, { name: `[${key}] erase the traces of the build` });
  const stem = [name, version, revision, key, platform.architecture].join('-');
  return produce(
    build,
    tools,
    program('pack.sh', packScript, files),
    [kind, stem, IMAGE_DIR, BOOT_DIR, STUBS, FACTS_DIR],
    {
      name: `pack ${name} as ${kind}`,
      env: {
        SOURCE_DATE_EPOCH: String(time),
        EFI: machine.efi,
        HOSTNAME_GIVEN: hostname,
        KERNEL_HOOKS: kernelHooks.join(' '),
        ...(kind === 'disk' && { FORMAT: format, MEBIBYTES: size ? String(mebibytesOf(size)) : '' }),
      },
      mounts: {
        [IMAGE_DIR]: disposable(steady.root),
        [BOOT_DIR]: readOnly(kernelOf(root)),
        [STUBS]: readOnly(stubs, '/usr/lib/systemd/boot/efi'),
        [FACTS_DIR]: readOnly(installed),
      },
      failures: blaming(locate(recipe.system, 'size'), {
        too_small: 'the system does not fit on this disk: give it {} or more, or leave "size" out',
      }),
    },
  );
}
