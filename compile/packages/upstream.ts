/** The archives of a source package. All revisions of a version share the first, so nothing of the packager's is in it. */
import { posix } from 'node:path';
import { type Mount, type State, scratch } from '../../llb/index.ts';
import { type ArchivedSource, type ArchiveJob, CHANGES, LEFT_OUT } from '../../pack/index.ts';
import { locate, type Recipe } from '../../spec/index.ts';
import { readOnly } from '../exec/mounts.ts';
import { resultOf } from '../exec/process.ts';
import { runJob } from '../exec/runner.ts';
import { produceWithTools } from '../exec/tools.ts';
import type { Build } from '../model/build.ts';
import { OUT_DIR } from '../model/paths.ts';
import { natively } from '../model/platforms.ts';
import type { Shipment } from '../secrets/guard.ts';
import { PATCH_RECORD } from '../sources/patches.ts';
import type { Prepared } from '../sources/prepared.ts';
import { folderTree, mountedWherePossible, originalOf, placeTrees, type Tree } from '../sources/tree.ts';
import type { Trees } from '../sources/trees.ts';
import { memoMount } from '../steps/caches.ts';
import { fromContext, partsOf, trim } from './source-secrets.ts';

/** What the archives of one source package are made with. It collects the mounts that its job needs. */
export interface Archiver {
  readonly mounts: Record<string, Mount>;
  /** The path of the list of what no archive has, if there is one. */
  readonly leftOut: string | undefined;
  /** What `prepare` changed, if the recipe has that key. */
  readonly changes: { readonly tree: Tree; readonly replaced: string } | undefined;
  /** All of the sources that may be published. */
  readonly contents: Pick<Shipment, 'parts' | 'leftOut'>;
  /** Gives the path at which the job finds a file or folder of the state. */
  mounted(state: State, path?: string): string;
  archive(request: ArchiveRequest): ArchivedSource;
  /** The path of the record of a source's patches. */
  patchesOf(name: string): string | undefined;
}

export interface ArchiveRequest extends Pick<ArchivedSource, 'label' | 'place' | 'replaces'> {
  readonly tree: Tree;
  /** Set for the first archive: its top folder, and the packager's own paths in the tree. */
  readonly first?: { readonly top: string; readonly aside: ArchiveAside };
}

export interface ArchiveAside {
  readonly paths: readonly string[];
  /** True for a context, where the recipe and its patches may lie among the sources. */
  readonly isPackagers: boolean;
  /** The tree after its patches. */
  readonly patched: Tree | undefined;
}

export function archiverFor(build: Build, toolbox: State, prepared: Prepared, isForEveryDistro: boolean): Archiver {
  const { recipe, document } = build;
  const mounts: Record<string, Mount> = {};
  const mounted = (state: State, path = ''): string => {
    const folder = `/in/${Object.keys(mounts).length}`;
    mounts[folder] = readOnly(state);
    return posix.join(folder, path);
  };
  const unwanted = findUnwanted(build, prepared.pristine);
  const changed = recipe.prepare && findChanges(build, prepared, unwanted);
  const list = changed ?? unwanted;
  const parts = partsOf(build, prepared.pristine);
  if (changed) parts.push({ state: changed, path: CHANGES.tree, name: '', at: locate(recipe, 'prepare') });

  function archive({ tree, first, ...about }: ArchiveRequest): ArchivedSource {
    const { label, place = '.', replaces } = about;
    const original = originalOf(tree);
    const { paths = [], isPackagers, patched } = first?.aside ?? {};
    const own = [document.file.name, `${document.file.name}.lock`].map((name) => posix.basename(name));
    const leftOut = replaces ? undefined : list;
    const job: ArchiveJob = {
      tree: '/tree',
      out: OUT_DIR,
      top: first?.top ?? label,
      original: original && '/original',
      leftOut: leftOut && { list: `/list/${LEFT_OUT}`, prefix: place === '.' ? '' : `${place}/` },
      aside: first && { paths, recipeNames: isPackagers ? own : undefined, from: patched ? '/patched' : '/tree' },
      isHashed: !first,
      isForEveryDistro,
    };
    const state = produceWithTools(build, toolbox, 'archive', job, {
      name: `[source package] archive ${first ? 'sources' : label}`,
      mounts: {
        '/tree': folderMount(tree, label),
        // One vertex serves every platform.
        ...memoMount(natively(build), `archive-${label}`),
        ...(original && { '/original': readOnly(original.state, original.path) }),
        ...(leftOut && { [`/list/${LEFT_OUT}`]: readOnly(leftOut, LEFT_OUT) }),
        ...(patched && { '/patched': folderMount(patched, label) }),
      },
    });
    return { ...about, folder: mounted(state) };
  }

  return {
    mounts,
    mounted,
    archive,
    leftOut: list && mounted(list, LEFT_OUT),
    changes: changed && { tree: folderTree(changed, `/${CHANGES.tree}`), replaced: mounted(changed, CHANGES.replaced) },
    contents: { parts, leftOut: list },
    patchesOf(name) {
      const { record } = prepared.patches.get(name) ?? {};
      return record && mounted(record, PATCH_RECORD);
    },
  };
}

/** A folder is read where it is, if it can be. A file lies in a folder, under its name. */
function folderMount(tree: Tree, name: string): Mount {
  const { mounts, rest } = mountedWherePossible([[tree.kind === 'file' ? `/tree/${name}` : '/tree', tree]]);
  return mounts['/tree'] ?? readOnly(placeTrees(scratch, rest, '[source package] gather sources'), '/tree');
}

/** A list, as changing a context in place would have the engine send it whole for the next build. */
function findUnwanted(build: Build, trees: Trees): State | undefined {
  const folders = fromContext(build, trees);
  const mounts = [...trees].flatMap(([name, tree]) =>
    folders.includes(name) ? [[`/in/${name}`, folderMount(tree, name)]] : [],
  );
  if (mounts.length === 0) return undefined;
  return trim(build, { root: '/in', folders, removes: false }, Object.fromEntries(mounts)).mount(OUT_DIR);
}

/** The sources after their patches, and before `prepare`. */
export function unprepared({ pristine, patches }: Prepared): Trees {
  return new Map([...pristine].map(([name, tree]) => [name, patches.get(name)?.tree ?? tree]));
}

function findChanges(build: Build, prepared: Prepared, unwanted: State | undefined): State {
  const folderOf = (trees: Trees): Mount =>
    readOnly(placeTrees(scratch, [...trees], '[source package] gather sources'));
  const job = {
    ...{ before: '/before', after: '/after', out: OUT_DIR },
    fromContext: fromContext(build, prepared.patched),
    unwanted: unwanted && `/list/${LEFT_OUT}`,
  };
  return resultOf((options) => runJob(build, build.host.runtime(), 'changes', job, options), {
    name: '[source package] find what prepare changed',
    mounts: {
      [job.before]: folderOf(unprepared(prepared)),
      [job.after]: folderOf(prepared.patched),
      ...(unwanted && { '/list': readOnly(unwanted) }),
    },
  });
}

/** The names of the sources that hold patches for another. */
export function patchHolders({ patches = {} }: Recipe): string[] {
  return Object.entries(patches).flatMap(([name, series]) =>
    series.flatMap(({ source }) => (source === name ? [] : source)),
  );
}

/** What in a source is the packager's. */
export function asideOf({ recipe }: Build, prepared: Prepared, name: string): ArchiveAside {
  const { sources = {}, patches = {}, packaging = {} } = recipe;
  const contextOf = (source: string): string | undefined => {
    const { context, extract } = sources[source] ?? {};
    return context && !extract ? context.name || 'context' : undefined;
  };
  const context = contextOf(name);
  const held = Object.values(patches)
    .flat()
    .filter(({ source }) => context && contextOf(source) === context)
    .map(({ source, path = '' }) => posix.join('/', sources[source]?.path ?? '', path));
  const own = Object.values(packaging).filter((files) => typeof files === 'string');
  const paths = [...held, ...(context === 'context' ? own : [])]
    .map((path) => posix.relative(posix.join('/', sources[name]?.path ?? ''), posix.join('/', path)))
    .filter((path) => path !== '' && !/^\.\.(\/|$)/.test(path));
  // dpkg-source keeps these two names for itself.
  return {
    paths: ['debian', '.pc', ...paths],
    isPackagers: Boolean(context),
    patched: prepared.patches.get(name)?.tree,
  };
}
