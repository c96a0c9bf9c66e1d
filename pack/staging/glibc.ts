/** Finds the oldest glibc that each program and library runs on. */
import { type Elf, readElf } from '../files/elf.ts';
import { glibcOf, isNewer, newestOf, releaseOf } from '../files/glibc.ts';
import { cachedLibraries } from '../files/loader.ts';
import { exportedSymbols, importedSymbols } from '../files/symbols.ts';
import type { Examined } from './examine.ts';
import type { Tree } from './tree.ts';

const MOST_NAMED = 3;
const GLIBC_PART = /\/lib(c|m|pthread|dl|rt|util|resolv)\.so\.\d$/;

interface Versioned {
  readonly name: string;
  readonly release: string;
}

/** It reads the files, so it comes before they are stripped. */
export function findGlibc(tree: Tree, { binaries }: Examined): void {
  const { glibc: wanted } = tree.job;
  const linked = [...binaries].filter(([names]) => names.some(({ traits }) => traits.dynamic));
  if (linked.length === 0) return;
  const elves = linked.map(([, elf]) => elf);
  const symbols = workersSymbols(tree);
  const lacking = wanted ? lackingSymbols(symbols, wanted, elves) : undefined;
  const bringsLibc = [...tree.plan.paths.keys()].some((path) => path.endsWith('/libc.so.6'));
  const ofWorker = bringsLibc ? undefined : newestOf(symbols.map(({ release }) => release));
  for (const [names, elf] of linked) {
    // A library may be linked with a function missing. That one has no version, and fails only when it is called.
    const newer = (wanted ? importedSymbols(elf) : []).flatMap(({ name, version }) => {
      const release = version ? releaseOf(version) : lacking?.get(name);
      return release && wanted && isNewer(release, wanted) ? { name, release } : [];
    });
    const glibc = newestOf([glibcOf(elf), ...newer.map(({ release }) => release)]);
    const newerSymbols =
      newer.length > 0
        ? newer
            .map(({ name }) => name)
            .sort()
            .slice(0, MOST_NAMED)
        : undefined;
    const olderGlibc = glibc && ofWorker && isNewer(glibc, ofWorker) ? ofWorker : undefined;
    for (const { traits } of names)
      if (traits.dynamic && glibc) Object.assign(traits, { glibc, olderGlibc, newerSymbols });
  }
}

/** The symbols of the worker's glibc, each with a release that has a version of it. */
function workersSymbols({ system: { files } }: Tree): Versioned[] {
  return cachedLibraries(files)
    .filter((path) => GLIBC_PART.test(path))
    .flatMap((path) => readElf(files, path) ?? [])
    .flatMap(exportedSymbols)
    .flatMap(({ name, version }) => {
      const release = releaseOf(version);
      return release ? { name, release } : [];
    });
}

/** Those of the symbols that neither the wanted glibc nor a packaged file has, each with its first release. */
function lackingSymbols(symbols: readonly Versioned[], wanted: string, packaged: readonly Elf[]): Map<string, string> {
  const first = new Map<string, string>();
  for (const { name, release } of symbols) {
    const known = first.get(name);
    if (!known || isNewer(known, release)) first.set(name, release);
  }
  for (const { name } of packaged.flatMap(exportedSymbols)) first.delete(name);
  return new Map([...first].filter(([, release]) => isNewer(release, wanted)));
}
