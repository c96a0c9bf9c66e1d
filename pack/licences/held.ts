/** Finds the modules that a package's files are, or are compiled or bundled from, with their terms. */
import { unique } from '../collections.ts';
import { readElf } from '../files/elf.ts';
import { compareText, type Path } from '../files/text.ts';
import { goBuildOf } from '../sbom/inventory/programs.ts';
import type { Listed } from '../staging/file-list.ts';
import type { System } from '../system.ts';
import { buildFolderAt, subfolders } from './build-folder.ts';
import { goModulesOf } from './go.ts';
import { installedModule, ownModuleTest } from './installed.ts';
import { legalFilesAt, legalTextOf } from './legal-files.ts';
import { bundlesOf, isOwnScript } from './merged.ts';
import { type FoundModule, type HeldModule, keyOf } from './module.ts';
import { crateFinder } from './rust.ts';
import { suppliersOf } from './suppliers.ts';
import { type Terms, termsOf } from './terms.ts';

export interface Held {
  /** In order of language, name and version. */
  readonly modules: readonly (HeldModule & Terms)[];
  /** The files that hold them. */
  readonly holders: readonly Path[];
}

/** Gives a function for the files of one package, which lie below `root`. */
export function moduleFinder(
  system: System,
  { build: path, main, root }: Readonly<Record<'build' | 'main' | 'root', Path>>,
): (entries: readonly Listed[]) => Promise<Held> {
  const { files } = system;
  const build = buildFolderAt(files, path);
  const cratesOf = crateFinder(system, build);
  const bundles = bundlesOf(files, build);
  const isOwn = ownModuleTest(files, path, main);

  function modulesOf({ path: installed, traits }: Listed): FoundModule[] {
    const file = root + installed;
    const elf = traits.elf && readElf(files, file);
    if (!elf) return [installedModule(files, root, installed) ?? []].flat().filter((one) => !isOwn(one));
    if (!elf.isLoadable) return [];
    const go = goBuildOf(elf);
    return [...(go ? goModulesOf(system, build, file, go) : []), ...cratesOf(file, elf, installed)];
  }

  /** The JavaScript that a file is, or has embedded. */
  function scriptsOf({ path: installed, mode, category, traits }: Listed, modules: readonly FoundModule[]): Path[] {
    if (traits.elf) return modules.length > 0 ? bundles.embeddedIn(root + installed) : [];
    return category !== 'doc' && isOwnScript(files, root, installed, mode) ? [root + installed] : [];
  }

  return async (entries) => {
    const found = entries
      .filter(({ kind }) => kind === 'file')
      .flatMap((one) => {
        const modules = modulesOf(one);
        const scripts = scriptsOf(one, modules);
        return modules.length + scripts.length > 0 ? { path: one.path, modules, scripts } : [];
      });
    const merged = bundles.modulesIn(found.flatMap(({ scripts }) => scripts)).filter((one) => !isOwn(one));
    // Of two entries for one module the later counts, so the uncertain ones come first.
    const listed = [...merged, ...found.flatMap(({ modules }) => modules)];
    const everywhere = [
      ...listed.filter(({ isUncertain }) => isUncertain),
      ...listed.filter(({ isUncertain }) => !isUncertain),
    ];
    const all = [...new Map(everywhere.map((one) => [keyOf(one), one])).values()];
    const supplied = await suppliersOf(system, unique(all.flatMap(({ sample }) => sample ?? [])));
    const tops = all.some(({ isLocal }) => isLocal) ? subfolders(files, path) : [];
    const ownTexts = tops.flatMap((top) => legalFilesAt(files, top)).map((file) => legalTextOf(files, file));
    const modules = all
      .sort((a, b) => compareText(keyOf(a), keyOf(b)))
      .flatMap((one) => {
        const from = supplied.get(one.sample ?? '');
        const terms = termsOf(files, one, from);
        const isOfProject = one.isLocal && terms.governing.every(({ text }) => ownTexts.includes(text));
        return isOfProject ? [] : { ...one, ...terms, supplier: from?.supplier };
      });
    const holders = found.filter((one) => one.modules.length > 0 || (one.scripts.length > 0 && merged.length > 0));
    return { modules, holders: holders.map((one) => one.path) };
  };
}
