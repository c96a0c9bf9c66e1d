import type { State } from '../../../llb/index.ts';
import { locate } from '../../../spec/index.ts';
import { blaming } from '../../exec/failures.ts';
import { readOnly } from '../../exec/mounts.ts';
import { produce, program } from '../../exec/program.ts';
import type { Build } from '../../model/build.ts';
import { CACHE_DIR, OUT_DIR } from '../../model/paths.ts';
import type { Package } from '../../packages/package.ts';
import { LIST_READER } from '../../packages/staging/file-list.ts';
import type { Staged } from '../../packages/staging/stage.ts';
import { cacheMount } from '../../steps/caches.ts';
import scanAwk from './scan.awk';
import scanScript from './scan.sh';
import shlibsAwk from './shlibs.awk';

export const scanProgram = program('scan.sh', scanScript, {
  ...LIST_READER,
  'scan.awk': scanAwk,
  'shlibs.awk': shlibsAwk,
});

/** Keyed on the linked files alone, so that it reruns only when one of them changes. */
export function scanLibraries(build: Build, pkg: Package, { tree, builder }: Staged): State {
  return produce(build, builder, scanProgram, ['/linked', OUT_DIR], {
    name: 'scan libraries',
    env: { AUTO_REQUIRES: pkg.autoRequires ? 'yes' : 'no' },
    mounts: { '/linked': readOnly(tree, '/linked'), [CACHE_DIR]: cacheMount(build, 'tinsmith-shlibdeps') },
    failures: blaming(locate(build.recipe, 'artifacts'), {
      no_library:
        'a file needs a library that is neither packaged nor a build dependency, as shown above: add it, or give the file "auto_requires: false" under "artifacts.installed"',
    }),
  });
}
