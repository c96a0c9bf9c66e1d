import { copy, file, mkdir, mkfile, type Platform, type State } from '../../../llb/index.ts';
import { type Dictionary, fail, locate, overlay, type Setting, setting } from '../../../spec/index.ts';
import { blaming } from '../../exec/failures.ts';
import { disposable, readOnly } from '../../exec/mounts.ts';
import { produce, program } from '../../exec/program.ts';
import { buildFor } from '../../formats/build-for.ts';
import { defaultDistro } from '../../formats/index.ts';
import { describePackages } from '../../images/choose.ts';
import { container, machineWith } from '../../images/container.ts';
import { packagesFor } from '../../images/packages.ts';
import type { Build } from '../../model/build.ts';
import type { Output } from '../../model/output.ts';
import type { Packages } from '../../model/package-manager.ts';
import { FACTS_DIR, IMAGE_DIR } from '../../model/paths.ts';
import { natively } from '../../model/platforms.ts';
import { relationsOf } from '../../model/relations.ts';
import { checkedPackage } from '../../packages/build-package.ts';
import type { Format } from '../../packages/format.ts';
import { warnOfNoSbom } from '../../packages/no-sbom.ts';
import { refusePasswords } from '../../secrets/made-passwords.ts';
import { runBootTests } from '../../testing/boot.ts';
import { gate } from '../../testing/gate.ts';
import { testsOf } from '../../testing/tests.ts';
import { toolbox } from '../../workers/worker.ts';
import gatherScript from './gather.sh';
import { lostInExtension, lostOfDependencies } from './lost.ts';
import packScript from './pack.sh';
import { privateInExtension } from './private-files.ts';

/** systemd's names for architectures, where they differ from Docker's. */
const ARCHITECTURES: Readonly<Record<string, string>> = {
  amd64: 'x86-64',
  386: 'x86',
  ppc64le: 'ppc64-le',
  mips64le: 'mips64-le',
  loong64: 'loongarch64',
};

/** A systemd system extension: the package's files and those of `dependencies.sysext`, as an EROFS image. */
export function sysextOutputs(format: Format): Dictionary<Output> {
  const { facts } = format;
  if (!facts) return {};
  const output: Output = {
    description: 'A systemd system extension',
    async plan(build) {
      const { name, version, revision, time } = checkedPackage(build, format);
      const packages = await packagesFor(build, {
        ...format,
        checks: [...format.checks, lostInExtension, privateInExtension],
      });
      warnOfNoSbom(build, 'a system extension');
      const { dependencies = {} } = build.recipe;
      const all = testsOf(build);
      // They are installed like any dependency, and then told from the rest by the package database.
      const runtime = overlay(dependencies.runtime, dependencies.sysext);
      const whole = {
        ...build,
        recipe: overlay(build.recipe, {
          dependencies: overlay(dependencies, { runtime }),
          image: {},
          tests: all.filter(({ boot }) => !boot),
        }),
      };
      const { state: installed, tests } = await container(whole, packages, false);

      const gathered = await extensionFiles(build, installed, facts, packages);
      const at = locate(dependencies, 'sysext') ?? locate(build.recipe, 'scripts');
      refusePasswords(build, 'extension', installed, at, { state: gathered, path: '/tree' });
      const imageName =
        given(build, 'SYSEXT_IMAGE_NAME')?.replace(/\.raw$/, '') ??
        `${name}-v${version}-${revision}-${build.key}-${architectureOf(build.platform)}`;
      // Most distros do not package mkfs.erofs, and the image does not depend on whose it is.
      const { state: tools } = await toolbox(buildFor(natively(build), defaultDistro, { recipe: {} }), ['erofs']);
      const pack = program('pack.sh', packScript, { 'extension-release': releaseFile(build) });
      const image = produce(build, tools, pack, ['/tree', name, imageName], {
        name: `pack ${name} as a system extension`,
        env: { SOURCE_DATE_EPOCH: String(time) },
        mounts: { '/tree': disposable(gathered, '/tree') },
      });
      const booted = await runBootTests(build, all, () => hostOf(build, image));
      return { state: gate(image, [...tests, ...booted]) };
    },
  };
  return { sysext: output, 'testing/sysext': { ...output, alias: true } };
}

/** A system without the package, which merges the extension as it boots. */
async function hostOf(build: Build, extension: State): Promise<State> {
  const units = '/etc/systemd/system';
  const dropIns = {
    [`${units}/sysinit.target.d`]: '[Unit]\nWants=systemd-sysext.service\n',
    // Before systemd 255, an extension cannot ask for that.
    [`${units}/systemd-sysext.service.d`]: '[Service]\nExecStartPost=systemctl daemon-reload\n',
  };
  const actions = [
    mkdir('/var/lib/extensions'),
    copy(extension, '/', '/var/lib/extensions', { contentsOnly: true }),
    ...Object.entries(dropIns).flatMap(([folder, text]) => [mkdir(folder), mkfile(`${folder}/tinsmith.conf`, text)]),
  ];
  return file(await machineWith(build, undefined), actions, { name: 'give the extension to a system' });
}

async function extensionFiles(build: Build, image: State, facts: string, packages: Packages): Promise<State> {
  const { dependencies } = build.recipe;
  const { state: tools } = await toolbox(build);
  const relations = relationsOf(build, dependencies?.sysext);
  const args = [IMAGE_DIR, '/installed', `${FACTS_DIR}/facts`, ...relations.map(({ name }) => name)];
  const gathered = produce(build, tools, program('gather.sh', gatherScript), args, {
    name: "gather the extension's files",
    mounts: {
      [IMAGE_DIR]: readOnly(image),
      '/installed': readOnly(await build.manager.installed(build, image)),
      [FACTS_DIR]: readOnly(describePackages(build, tools, facts, packages)),
    },
    failures: blaming(locate(dependencies, 'sysext'), {
      not_installed: 'an extension takes packages by their real names, not by what they provide',
    }),
  });
  build.host.audit(gathered, 'dependencies', (listing) => {
    for (const finding of lostOfDependencies(listing, relations, build.host)) build.host.warn(finding);
  });
  return gathered;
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
