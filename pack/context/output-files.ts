/** Tells the files that earlier builds of a recipe have output from the user's own. In doubt, a file is the user's. */

import { posix } from 'node:path';
import { RELEASE_MARK, RELEASE_RECORD } from '../release/names.ts';
import { spellingsOf } from '../versions/spell.ts';
import type { FolderEntry } from './folder.ts';
import { MANIFEST_MARK, type OutputNames } from './output-names.ts';

/** Whose outputs are looked for. */
export interface Maker {
  /** The recipe's name, and those that it gives to sub-packages. */
  readonly names: readonly string[];
  readonly version: string;
  /** Set where a deb has this in the place of Tinsmith's own revision. */
  readonly exactRevision?: string | undefined;
}

interface PackageFile {
  readonly path: string;
  /** The output folder with a slash at its end, or empty at the top. */
  readonly folder: string;
  readonly name: string;
  /** Its letters and digits alone, as each format spells the rest in its own way. */
  readonly version: string;
  readonly isMarked: boolean;
  readonly format: OutputNames;
}

type Read = (path: string) => Promise<string>;

/** Where projects keep earlier releases and samples of output on purpose. */
const KEPT_FOLDER = /(^|\/)_*(tests?|test[_-]?data|t|spec|fixtures?|examples?|samples?|vendor|third[_-]?party)_*\//i;
const OUTPUT_FOLDER = /(^|\/)(out|output|dist)(\/|$)/;
const BESIDE_BUILT_DEBS = /^(.*\/|)([^/]+_source\.changes|Packages\.gz)$/;
const SIGNATURE = /\.((next\.)?asc|sig)$/;

/** Outputs whose names say nothing, with the text by which they are known. */
const TEXTS: readonly (readonly [name: RegExp, isOurs: (text: string) => boolean])[] = [
  [/^report\.txt$/, (text) => /^Verified for .*, \w+\/\w+.*:\n/.test(text)],
  [/\.spdx\.json$/, (text) => text.includes('"Tool: tinsmith-')],
  [
    /^(compose\.yaml|kubernetes\.yaml|docker-bake\.hcl)$|\.(container|network)$/,
    (text) => text.startsWith(MANIFEST_MARK),
  ],
];
/** What the engine's exporter puts beside a result. */
const ATTESTATION = /^(provenance|[^/]*\.spdx)(\.[^/]*)?\.json$/;

/** The files, and the folders above them. */
export async function outputsAmong(
  entries: readonly FolderEntry[],
  read: Read,
  maker: Maker,
  formats: readonly OutputNames[],
): Promise<Set<string>> {
  const candidates = entries.filter(({ path }) => !isKept(path));
  const files = candidates.flatMap(({ path, isFolder }) => (isFolder ? [] : path));
  const outputs = new Set([...(await textsAmong(files, read)), ...imagesAmong(candidates, maker)]);
  for (const path of await releasesAmong(files, read)) outputs.add(path);
  const built = new Set(files.flatMap((path) => BESIDE_BUILT_DEBS.exec(path)?.[1] ?? []));
  // A portable deb has a plain revision, as a vendor's does. So it counts only where a build has left it.
  const counts = (revision: string, folder: string): boolean =>
    revision === maker.exactRevision || (/^\d+$/.test(revision) && (OUTPUT_FOLDER.test(folder) || built.has(folder)));
  const packages = files.flatMap((path) => packageAt(path, formats, counts) ?? []);
  for (const folder of new Set(packages.map((one) => one.folder))) {
    const own = packages.filter((one) => one.folder === folder);
    const paths = files.filter((path) => path.startsWith(folder) && !outputs.has(path));
    const found = outputsIn(folder, own, paths, packages, maker);
    const beside = found.length === 0 ? [] : paths.filter((path) => ATTESTATION.test(path.slice(folder.length)));
    for (const path of beside)
      if (/^\{\s*"_type":\s*"https:\/\/in-toto\.io\//.test(await read(path))) outputs.add(path);
    for (const path of found) outputs.add(path);
  }
  for (const path of files) if (outputs.has(path.replace(SIGNATURE, ''))) outputs.add(path);
  for (const path of outputs) outputs.add(posix.dirname(path));
  return outputs;
}

/** `paths` are all files at or below the folder, and `packages` those of its own that are named as packages. */
function outputsIn(
  folder: string,
  packages: readonly PackageFile[],
  paths: readonly string[],
  all: readonly PackageFile[],
  { names, version }: Maker,
): string[] {
  const known = new Set([...all.map(({ path }) => path), ...companionsOf(folder, packages, paths)]);
  const hasNothingElse = folder !== '' && paths.every((path) => known.has(path.replace(SIGNATURE, '')));
  const isForOutput = OUTPUT_FOLDER.test(folder) || hasNothingElse;
  const spellings = spellingsOf(version).map(plain);
  const own = packages.filter(
    (one) =>
      names.some((name) => `${one.name}-`.startsWith(`${name}-`)) &&
      (spellings.includes(one.version) || one.isMarked || isForOutput),
  );
  if (own.length === 0) return [];
  // A build also makes packages that the recipe does not name, and a repository has those of other recipes.
  const taken = packages.filter((one) => isForOutput || own.some((other) => other.version === one.version));
  const left = packages.filter((one) => !taken.includes(one)).map(({ path }) => path);
  const others = paths.filter((path) => !left.includes(path));
  return [...taken.map(({ path }) => path), ...companionsOf(folder, taken, others)];
}

function companionsOf(folder: string, packages: readonly PackageFile[], paths: readonly string[]): string[] {
  const below = paths.map((path) => path.slice(folder.length));
  const formats = [...new Set(packages.map(({ format }) => format))];
  const companions = new Set(formats.flatMap((format) => format.companions(below)));
  return below.filter((path) => companions.has(path)).map((path) => folder + path);
}

function packageAt(
  path: string,
  formats: readonly OutputNames[],
  counts: (revision: string, folder: string) => boolean,
): PackageFile | undefined {
  for (const format of formats) {
    const { index, groups: { name = '', version = '', mark, revision } = {} } =
      format.packages.map((pattern) => pattern.exec(path)).find(Boolean) ?? {};
    const folder = path.slice(0, index);
    if (name && (!revision || counts(revision, folder)))
      return { path, folder, name, version: plain(version), isMarked: Boolean(mark), format };
  }
  return undefined;
}

/** A project's tests may well have a package of its own as a sample. Only a folder for output among them counts. */
function isKept(path: string): boolean {
  const folder = path.replace(/[^/]*$/, '');
  return KEPT_FOLDER.test(folder) && !OUTPUT_FOLDER.test(folder);
}

function plain(version: string): string {
  return version.replace(/[^a-z\d]/gi, '');
}

async function textsAmong(files: readonly string[], read: Read): Promise<string[]> {
  const found = files.map(async (path) => {
    const [, isOurs] = TEXTS.find(([name]) => name.test(posix.basename(path))) ?? [];
    return isOurs?.(await read(path)) ? [path] : [];
  });
  return (await Promise.all(found)).flat();
}

const OF_A_RELEASE = /^((apt|rpm|apk|pacman|eopkg|files)\/|(index\.html|key\.asc|obsolete\.txt|release\.json)$)/;

/** A project may have folders of those names itself, so a release counts only in a folder of its own. */
async function releasesAmong(files: readonly string[], read: Read): Promise<string[]> {
  const found = files
    .filter((path) => path.endsWith(`/${RELEASE_RECORD}`))
    .map(async (record) => {
      const top = record.slice(0, -RELEASE_RECORD.length);
      if (!(await read(record)).startsWith(RELEASE_MARK)) return [];
      return files.filter((path) => path.startsWith(top) && OF_A_RELEASE.test(path.slice(top.length)));
    });
  return (await Promise.all(found)).flat();
}

const ROOT_ENTRY = /^(s?bin|boot|dev|etc|home|lib(x?32|64)?|media|mnt|opt|proc|root|run|srv|sys|tmp|usr|var)(\/|$)/;
const PACKAGE_DATABASE = /\/(var\/lib\/(dpkg|rpm)|usr\/lib\/sysimage\/rpm|(usr\/)?lib\/apk\/db)$/;
const LAYOUT_ENTRY = /^(oci-layout|index\.json|manifest\.json|(blobs|ingest)(\/.*)?)$/;

/** An exported image has no name of ours. So it counts only in a folder that is named as one for output. */
function imagesAmong(entries: readonly FolderEntry[], { names }: Maker): string[] {
  const paths = entries.map(({ path }) => path).filter((path) => OUTPUT_FOLDER.test(path));
  const partsOf = (sign: RegExp, part: RegExp): string[] =>
    paths
      .filter((path) => sign.test(path))
      .map((path) => path.replace(sign, '/'))
      .flatMap((top) => paths.filter((path) => path.startsWith(top) && part.test(path.slice(top.length))));
  const archives = paths.filter((path) => {
    const stem = /([^/]+)\.tar$/.exec(path)?.[1]?.concat('-').replace(/[._]/g, '-');
    return ['image', 'oci', 'docker', 'rootfs', ...names].some((name) => stem?.startsWith(`${name}-`));
  });
  return [...partsOf(PACKAGE_DATABASE, ROOT_ENTRY), ...partsOf(/\/oci-layout$/, LAYOUT_ENTRY), ...archives];
}
