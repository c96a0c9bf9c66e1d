import { scratch } from '../../../llb/index.ts';
import { OUT, runProgram } from '../../exec/program.ts';
import type { Build } from '../../model/build.ts';
import type { Package } from '../../packages/package.ts';
import { type Materials, type OwnPackages, sharedFiles } from '../kit/own-packaging.ts';
import { debVersion } from './control.ts';
import { changelogFile } from './documents.ts';
import dscScript from './dsc.sh';
import debScript from './own-packaging.sh';

/** The source package first, and the binary packages from that, as on Debian's build machines. */
export async function debianPackaging(build: Build, pkg: Package, materials: Materials): Promise<OwnPackages> {
  const { at } = materials;
  const env = { SOURCE_DATE_EPOCH: String(pkg.time) };
  const files = { ...sharedFiles, 'deb.sh': debScript, 'dsc.sh': dscScript, changelog: changelogFile(build, pkg) };
  const args = ['source', pkg.name, pkg.version, debVersion(build, pkg)];
  const packed = runProgram(build, materials.toolbox, { main: 'deb.sh', files }, args, {
    name: `[source package] pack ${pkg.name} as dsc`,
    env,
    mounts: { ...materials.mounts, ...OUT, '/needs': { type: 'bind', from: scratch, access: 'write' } },
    at: [at],
    failures: [
      { message: 'this folder lacks "control" or "rules": name the one that dpkg-buildpackage knows as debian/', at },
      { message: `debian/control is for another package: write "Source: ${pkg.name}", or change "name"`, at },
    ],
  });
  const source = packed.mount('/out');
  const builder = await materials.builder(packed.mount('/needs'));
  const built = runProgram(build, builder, { main: 'deb.sh', files: { 'deb.sh': debScript } }, ['binary'], {
    name: `build ${pkg.name} with dpkg-buildpackage`,
    env,
    mounts: { '/in': { type: 'bind', from: source }, ...OUT },
    at: [at],
  });
  return { binary: built.mount('/out'), source };
}
