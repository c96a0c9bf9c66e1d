import type { OwnPackaging } from '../../packages/own-packaging.ts';
import { buildFromSource } from '../kit/own-packaging.ts';
import { debVersion } from './control.ts';
import type { DebDistro } from './distros.ts';
import { changelogFile } from './documents.ts';
import dscScript from './dsc.sh';
import script from './own-packaging.sh';

export const debianPackaging: OwnPackaging<DebDistro> = {
  key: 'deb',
  folderOf: (path) => path,
  build: (build, pkg, materials) =>
    buildFromSource(build, pkg, materials, {
      script,
      args: [pkg.name, pkg.version, debVersion(build, pkg)],
      changelog: changelogFile(build, pkg),
      files: { 'dsc.sh': dscScript },
      sourceKind: 'dsc',
      tool: 'dpkg-buildpackage',
      failures: {
        incomplete: 'this folder lacks "control" or "rules": name the one that dpkg-buildpackage knows as debian/',
        other_name: `debian/control is for another package: write "Source: ${pkg.name}", or change "name"`,
      },
    }),
};
