/** Reads the sources of crates, and finds those that a build has left. */
import { posix } from 'node:path';
import { unique } from '../collections.ts';
import { type FileReader, filesBelow } from '../files/file-system.ts';
import type { Path } from '../files/text.ts';
import { type BuildFolder, subfolders, upwards } from './build-folder.ts';
import { legalFilesAt } from './legal-files.ts';
import { readManifest, textAt, valueAt } from './manifests.ts';
import type { FoundModule } from './module.ts';

/** Where the packages of Debian and Fedora put the sources of crates. */
const DISTRO_SOURCES = '/usr/share/cargo/registry';

export function crateAt(files: FileReader, build: BuildFolder, folder: Path | undefined): FoundModule[] {
  if (!folder) return [];
  const manifest = readManifest(files, `${folder}/Cargo.toml`);
  const workspace = upwards(folder).find((one) => valueAt(readManifest(files, `${one}/Cargo.toml`), 'workspace'));
  const inherited = workspace && readManifest(files, `${workspace}/Cargo.toml`);
  const field = (key: string): string | undefined =>
    valueAt(manifest, 'package', key, 'workspace')
      ? textAt(inherited, 'workspace', 'package', key)
      : textAt(manifest, 'package', key);
  const [name, named] = [field('name'), field('license-file')];
  const checkout = /^.*\/git\/checkouts\/[^/]+\/[^/]+/.exec(folder)?.[0];
  const isInside = folder.startsWith(`${build.path}/`);
  const isFetched = checkout ?? files.status(`${folder}/.cargo-ok`) ?? files.status(`${folder}/.cargo-checksum.json`);
  const licenceFiles = [
    ...(named ? [posix.resolve(folder, named)] : []),
    // The crates of a repository often share the licence at its top.
    ...(checkout && legalFilesAt(files, folder).length === 0 ? legalFilesAt(files, checkout) : []),
  ];
  if (!name) return [];
  return [
    {
      ...{ type: 'cargo', name, version: field('version'), folder, licenceFiles, isLocal: isInside && !isFetched },
      // Old crates write a slash for a choice.
      declared: field('license')?.replace(/\s*\/\s*/g, ' OR '),
      sample: isInside ? undefined : `${folder}/Cargo.toml`,
    },
  ];
}

/** The crates that cargo has downloaded to one of its home folders. */
export function cratesInHome(files: FileReader, build: BuildFolder, home: Path): FoundModule[] {
  const checkouts = `${home}/git/checkouts`;
  const manifests = filesBelow(files, checkouts, ({ path }) => path.endsWith('/.git')).filter((one) =>
    one.endsWith('/Cargo.toml'),
  );
  return [
    ...subfolders(files, `${home}/registry/src`).flatMap((registry) => subfolders(files, registry)),
    ...manifests.map((one) => `${checkouts}/${posix.dirname(one)}`),
  ].flatMap((folder) => crateAt(files, build, files.resolve(folder)));
}

/**
 * The other crates that the build could have compiled: those in the build folder, the distro's, and those that locks name.
 * First come those whose sources may be gone.
 */
export function cratesOfProject(files: FileReader, build: BuildFolder): FoundModule[] {
  const stores = [...build.holding('vendor').map((one) => `${one}/vendor`), DISTRO_SOURCES];
  const folders = [...build.holding('Cargo.toml'), ...stores.flatMap((store) => subfolders(files, store))];
  const present = unique(folders).flatMap((folder) => crateAt(files, build, files.resolve(folder)));
  // Cargo ignores the lock of a dependency.
  const fetched = new Set(present.flatMap(({ isLocal, folder }) => (isLocal ? [] : folder)));
  const locked = build
    .holding('Cargo.toml')
    .filter((folder) => !upwards(folder).some((one) => fetched.has(one)))
    .flatMap((folder) => valueAt(readManifest(files, `${folder}/Cargo.lock`), 'package') ?? []);
  const named = locked.flatMap((one): FoundModule[] => {
    const name = textAt(one, 'name');
    return name && textAt(one, 'source') ? [{ type: 'cargo', name, version: textAt(one, 'version') }] : [];
  });
  return [...named, ...present];
}
