import { type Platform, scratch } from '../../../llb/index.ts';
import { fail, locate, overlay, type Setting, setting } from '../../../spec/index.ts';
import { runProgram } from '../../exec/program.ts';
import { apt } from '../../formats/deb/apt.ts';
import { type Distro, distros } from '../../formats/rpm/distros.ts';
import { container } from '../../images/container.ts';
import type { Build } from '../../model/build.ts';
import type { Format } from '../../model/package-manager.ts';
import { IMAGE_DIR, PACKAGES_DIR } from '../../model/paths.ts';
import { relationsOf } from '../../model/relations.ts';
import { checkedPackage } from '../../packages/build-package.ts';
import { gate } from '../../testing/tests.ts';
import { toolbox } from '../../workers/worker.ts';
import { type Output, packagesFor } from '../packages.ts';
import gatherScript from './gather.sh';
import packScript from './pack.sh';

const OUT = { '/out': { type: 'bind', from: scratch, access: 'write' } } as const;

/** systemd's names for architectures, where they differ from Docker's. */
const ARCHITECTURES: Readonly<Record<string, string>> = {
  amd64: 'x86-64',
  386: 'x86',
  ppc64le: 'ppc64-le',
  mips64le: 'mips64-le',
  loong64: 'loongarch64',
};

/** A systemd system extension: the package's files and those of `dependencies.sysext`, as an EROFS image. */
export function sysextOutputs(format: Format): Record<string, Output> {
  const output: Output = {
    description: 'A systemd system extension',
    async plan(build) {
      const { name, version, revision, time } = checkedPackage(build, format);
      const packages = await packagesFor(build, format);
      const { dependencies = {} } = build.recipe;
      // They are installed like any dependency, and then told from the rest by the package database.
      const runtime = overlay(dependencies.runtime, dependencies.sysext);
      const whole = {
        ...build,
        recipe: overlay(build.recipe, { dependencies: overlay(dependencies, { runtime }), image: {} }),
      };
      const { state: installed, tests } = await container(whole, packages, false);

      const names = relationsOf(build, dependencies.sysext).map((relation) => relation.name);
      const gather = { main: 'gather.sh', files: { 'gather.sh': gatherScript } };
      const tree = runProgram(
        build,
        (await toolbox(build)).state,
        gather,
        [IMAGE_DIR, PACKAGES_DIR, '/out', ...names],
        {
          name: "gather the extension's files",
          mounts: {
            [IMAGE_DIR]: { type: 'bind', from: installed, access: 'discard' },
            [PACKAGES_DIR]: { type: 'bind', from: packages.files },
            ...OUT,
          },
          failures: [
            {
              message: 'an extension takes packages by their real names, not by what they provide',
              at: locate(dependencies, 'sysext'),
            },
          ],
        },
      ).mount('/out');

      const imageName =
        given(build, 'SYSEXT_IMAGE_NAME')?.replace(/\.raw$/, '') ??
        `${name}-v${version}-${revision}-${build.key}-${architectureOf(build.platform)}`;
      const pack = { main: 'pack.sh', files: { 'pack.sh': packScript, 'extension-release': releaseFile(build) } };
      const image = runProgram(
        build,
        (await toolbox(onDebian(build), ['erofs'])).state,
        pack,
        ['/tree', name, imageName, '/out'],
        {
          name: `pack ${name} as a system extension`,
          env: { SOURCE_DATE_EPOCH: String(time) },
          mounts: { '/tree': { type: 'bind', from: tree, access: 'discard' }, ...OUT },
        },
      ).mount('/out');
      return { state: gate(image, tests) };
    },
  };
  return { sysext: output, 'testing/sysext': { ...output, alias: true } };
}

/** Most distros do not package mkfs.erofs, and the image does not depend on whose it is. */
function onDebian(build: Build): Build {
  return {
    ...build,
    key: 'bookworm',
    distro: distros.bookworm as Distro,
    manager: apt,
    recipe: {},
    platform: build.options.buildPlatform,
  };
}

function architectureOf({ architecture }: Platform): string {
  return ARCHITECTURES[architecture] ?? architecture;
}

function releaseFile(build: Build): string {
  const fields = {
    ID: given(build, 'SYSEXT_OS_ID') ?? '_any',
    VERSION_ID: given(build, 'SYSEXT_OS_VERSION_ID'),
    SYSEXT_LEVEL: given(build, 'SYSEXT_SYSEXT_LEVEL'),
    ARCHITECTURE: architectureOf(build.platform),
    EXTENSION_RELOAD_MANAGER: '1',
  };
  return Object.entries(fields)
    .flatMap(([key, value]) => (value ? `${key}=${value}\n` : []))
    .join('');
}

function given({ options }: Build, name: Setting): string | undefined {
  const value = setting(options.args, name);
  if (value && !/^\w[\w.+~^-]*$/.test(value))
    fail(`the build argument TINSMITH_${name} is "${value}": use letters, digits and . _ + ~ ^ -`);
  return value;
}
