import { scratch } from '../../../llb/index.ts';
import { OUT, runProgram } from '../../exec/program.ts';
import type { Build } from '../../model/build.ts';
import type { Package } from '../../packages/package.ts';
import { type Materials, type OwnPackages, sharedFiles } from '../kit/own-packaging.ts';
import { rpmDistro } from './distros.ts';
import { rpmArchitecture } from './format.ts';
import rpmScript from './own-packaging.sh';
import { changelog } from './spec.ts';

/** The source package first, and the binary packages from that, as mock does it. */
export async function specPackaging(
  build: Build,
  pkg: Package,
  materials: Materials,
  spec: string,
): Promise<OwnPackages> {
  const { at } = materials;
  const { revision, epoch } = build.recipe;
  const env = {
    SOURCE_DATE_EPOCH: String(pkg.time),
    TINSMITH_DIST: rpmDistro(build.distro).dist ?? '',
    TINSMITH_ARCHITECTURE: rpmArchitecture(build),
  };
  const files = { ...sharedFiles, 'rpm.sh': rpmScript, changelog: `${changelog(pkg)}\n` };
  const args = ['source', spec, pkg.name, pkg.version, revision ?? '', String(epoch ?? '')];
  const packed = runProgram(build, materials.toolbox, { main: 'rpm.sh', files }, args, {
    name: `[source package] pack ${pkg.name} as src.rpm`,
    env,
    mounts: { ...materials.mounts, ...OUT, '/needs': { type: 'bind', from: scratch, access: 'write' } },
    at: [at],
    failures: [
      `the build context has no ${spec} there: check the path`,
      'the spec file and the recipe disagree, as shown above: use the same argument in both, in a .spec.in file',
      'a Source or Patch of the spec file is missing, as shown above: put it beside the spec file',
    ].map((message) => ({ message, at })),
  });
  const source = packed.mount('/out');
  const builder = await materials.builder(packed.mount('/needs'));
  const built = runProgram(build, builder, { main: 'rpm.sh', files: { 'rpm.sh': rpmScript } }, ['binary'], {
    name: `build ${pkg.name} with rpmbuild`,
    env,
    mounts: { '/in': { type: 'bind', from: source }, ...OUT },
    at: [at],
  });
  return { binary: built.mount('/out'), source };
}
