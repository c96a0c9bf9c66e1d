import { posix } from 'node:path';
import type { OwnPackaging } from '../../packages/own-packaging.ts';
import { buildFromSource } from '../kit/own-packaging.ts';
import { rpmArchitecture } from './architecture.ts';
import type { RpmDistro } from './distros.ts';
import script from './own-packaging.sh';
import { changelog } from './spec.ts';

export const specPackaging: OwnPackaging<RpmDistro> = {
  key: 'rpm',
  folderOf: posix.dirname,
  build(build, pkg, materials) {
    const { revision = '', epoch = '' } = build.recipe;
    const spec = posix.basename(materials.path);
    return buildFromSource(build, pkg, materials, {
      script,
      args: [spec, pkg.name, pkg.version, revision, String(epoch)],
      changelog: `${changelog(pkg)}\n`,
      env: { TINSMITH_DIST: build.distro.dist ?? '', TINSMITH_ARCHITECTURE: rpmArchitecture(build) },
      sourceKind: 'src.rpm',
      tool: 'rpmbuild',
      failures: {
        no_spec: `the build context has no ${spec} there: check the path`,
        mismatch:
          'the spec file and the recipe disagree, as shown above: use the same argument in both, in a .spec.in file',
        no_source: 'a Source or Patch of the spec file is missing, as shown above: put it beside the spec file',
      },
    });
  },
};
