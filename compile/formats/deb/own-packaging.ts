import { posix } from 'node:path';
import { scratch } from '../../../llb/index.ts';
import type { OwnDebSourceJob } from '../../../pack/index.ts';
import { blaming } from '../../exec/failures.ts';
import { writable } from '../../exec/mounts.ts';
import { runWithTools } from '../../exec/tools.ts';
import type { Build } from '../../model/build.ts';
import { NEEDS_DIR, OUT_DIR } from '../../model/paths.ts';
import { type OwnPackaging, WINDOWS_LINES } from '../../packages/own-packaging.ts';
import { type ArchiveAside, archiverFor, asideOf, patchHolders, unprepared } from '../../packages/upstream.ts';
import type { Prepared } from '../../sources/prepared.ts';
import { folderTree, placeTrees, type Tree } from '../../sources/tree.ts';
import type { Trees } from '../../sources/trees.ts';
import { buildFromSource } from '../kit/own-packaging.ts';
import { changelogFile } from './changelog.ts';
import type { DebDistro } from './distros.ts';
import script from './own-packaging.sh';
import { optionsOf, profilesOf, repackDsc } from './rebuild.ts';
import { dscJob } from './release.ts';

export const debianPackaging: OwnPackaging<DebDistro> = {
  key: 'deb',
  folderOf: (path) => path,
  repack: repackDsc,
  build: (build, pkg, from) =>
    buildFromSource(build, pkg, from, { script, env: optionsOf(build), tool: 'dpkg-buildpackage' }),
  pack(build, pkg, materials) {
    const { toolbox, prepared, only, files, values, at } = materials;
    const archiver = archiverFor(build, toolbox, prepared, true);
    const { changes, mounted } = archiver;
    const first = archiver.archive({
      tree: prepared.pristine.get(only ?? '') ?? gathered(prepared.pristine),
      label: only ?? 'sources',
      place: only ?? '.',
      first: {
        top: `${pkg.name}-${pkg.version}`,
        aside: only ? asideOf(build, prepared, only) : asideOfAll(build, prepared),
      },
    });
    const job: OwnDebSourceJob = {
      ...dscJob(build, pkg),
      packaging: mounted(files),
      arguments: mounted(values, 'arguments'),
      changelog: changelogFile(build, pkg),
      upstream: { archives: [first], leftOut: archiver.leftOut },
      patches: [...prepared.patches.keys()].map((name) => ({
        name,
        record: archiver.patchesOf(name) ?? '',
        prefix: only ? '' : `${name}/`,
      })),
      prepared: changes && {
        changed: mounted(changes.tree.state, posix.join(changes.tree.path, only ?? '')),
        before: mounted(gathered(unprepared(prepared)).state, only),
      },
      needs: `${NEEDS_DIR}/needs`,
    };
    const packed = runWithTools(build, toolbox, 'own dsc', job, {
      name: `[source package] pack ${pkg.name} as dsc`,
      env: profilesOf(build),
      mounts: { ...archiver.mounts, [OUT_DIR]: writable(), [NEEDS_DIR]: writable() },
      at: [at],
      failures: blaming(at, {
        windows: WINDOWS_LINES,
        incomplete: 'this folder lacks "control" or "rules": name the one that dpkg-buildpackage knows as debian/',
        other_name: `debian/control is for another package: write "Source: ${pkg.name}", or change "name"`,
      }),
    });
    return { packed, sources: archiver.contents, taken: files };
  },
};

function gathered(trees: Trees): Tree {
  return folderTree(placeTrees(scratch, [...trees], '[source package] gather sources'));
}

/** For a tree that has each source under its name. An inline source is the packager's, and so is one patch. */
function asideOfAll(build: Build, prepared: Prepared): ArchiveAside {
  const { sources = {}, patches = {} } = build.recipe;
  const held = Object.values(patches)
    .flat()
    .filter(({ source }) => patchHolders(build.recipe).includes(source))
    .map(({ source, path = '' }) => posix.relative('/', posix.join('/', source, path)));
  const own = Object.entries(sources).flatMap(([name, { inline, context }]) =>
    inline ? [name] : context ? asideOf(build, prepared, name).paths.map((path) => `${name}/${path}`) : [],
  );
  const patched = prepared.patches.size > 0 ? gathered(unprepared(prepared)) : undefined;
  return { paths: ['debian', '.pc', ...held, ...own], isPackagers: true, patched };
}
