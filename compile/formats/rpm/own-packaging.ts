import { posix } from 'node:path';
import { scratch } from '../../../llb/index.ts';
import type { OwnRpmSourceJob, RebuildSrpmJob } from '../../../pack/index.ts';
import { locate } from '../../../spec/index.ts';
import { buildFolder } from '../../building/build-steps.ts';
import { blaming } from '../../exec/failures.ts';
import { readOnly, writable } from '../../exec/mounts.ts';
import { runWithTools } from '../../exec/tools.ts';
import { BUILD_DIR, NEEDS_DIR, OUT_DIR } from '../../model/paths.ts';
import { type OwnPackaging, WINDOWS_LINES } from '../../packages/own-packaging.ts';
import { fromContext, trim } from '../../packages/source-secrets.ts';
import { originalOf } from '../../sources/tree.ts';
import { buildFromSource } from '../kit/own-packaging.ts';
import { rpmArchitecture } from './architecture.ts';
import { changelog } from './changelog.ts';
import type { RpmDistro } from './distros.ts';
import script from './own-packaging.sh';

export const specPackaging: OwnPackaging<RpmDistro> = {
  key: 'rpm',
  folderOf: posix.dirname,
  build(build, pkg, from) {
    const env = { TINSMITH_DIST: build.distro.dist ?? '', TINSMITH_ARCHITECTURE: rpmArchitecture(build) };
    return buildFromSource(build, pkg, from, { script, env, tool: 'rpmbuild' });
  },
  repack(build, pkg, { toolbox, origin, job: shared, mounts, at }) {
    const job: RebuildSrpmJob = {
      ...{ ...shared, out: OUT_DIR, target: rpmArchitecture(build), time: pkg.time },
      ...{ spec: origin.spec ?? '', revision: pkg.revision, dist: build.distro.dist ?? '' },
    };
    return runWithTools(build, toolbox, 'rebuild srpm', job, {
      name: `[source package] pack ${pkg.name} as src.rpm`,
      mounts,
      at: [at],
      failures: blaming(at, {
        no_place: `${job.spec} has no place at which a patch is sure to apply: write one patch that changes ${job.spec} and adds the others`,
        no_release: `${job.spec} has no line "Release:" to change: add one with a patch to ${job.spec}`,
      }),
    });
  },
  pack(build, pkg, materials) {
    const { toolbox, prepared, only, files, values, path, at } = materials;
    const { revision = '', epoch = '' } = build.recipe;
    // The spec file is the user's, and names none of the recipe's patches. So its archive has them applied.
    const trimming = { root: `/in${BUILD_DIR}`, folders: fromContext(build, prepared.patched), removes: true };
    const copied = buildFolder(scratch, prepared);
    const tree = trimming.folders.length > 0 ? trim(build, trimming, { '/in': writable(copied) }).mount('/in') : copied;
    const source = prepared.patched.get(only ?? '');
    const original = source && originalOf(source);
    const job: OwnRpmSourceJob = {
      ...{ packaging: '/in/packaging', tree: '/in/tree', arguments: '/in/values/arguments', taken: '/taken' },
      ...{ out: OUT_DIR, needs: `${NEEDS_DIR}/needs`, target: rpmArchitecture(build), time: pkg.time },
      spec: posix.basename(path),
      original: original && '/in/original',
      expected: { Name: pkg.name, Version: pkg.version, Release: revision, Epochnum: String(epoch) },
      dist: build.distro.dist ?? '',
      changelog: changelog(pkg),
    };
    const packed = runWithTools(build, toolbox, 'own srpm', job, {
      name: `[source package] pack ${pkg.name} as src.rpm`,
      mounts: {
        [job.tree]: readOnly(tree, posix.join(BUILD_DIR, only ?? '')),
        ...(original && { '/in/original': readOnly(original.state, original.path) }),
        [job.packaging]: readOnly(files),
        '/in/values': readOnly(values),
        ...{ [OUT_DIR]: writable(), [NEEDS_DIR]: writable(), [job.taken]: writable() },
      },
      at: [at],
      failures: blaming(at, {
        windows: WINDOWS_LINES,
        no_spec: `the build context has no ${job.spec} there: check the path`,
        mismatch:
          'the spec file and the recipe disagree, as shown above: use the same argument in both, in a .spec.in file',
        no_source: 'a Source or Patch of the spec file is missing, as shown above: put it beside the spec file',
      }),
    });
    const parts = [{ state: tree, path: BUILD_DIR, name: '', at: locate(build.recipe, 'sources') }];
    return { packed, sources: { parts }, taken: packed.mount(job.taken) };
  },
};
