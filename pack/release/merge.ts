/** Writes what has to be uploaded: the packages that are new, and an index of those and the published ones. */
import { copyTree, filesBelow, readJson } from '../files/file-system.ts';
import type { Path } from '../files/text.ts';
import type { System } from '../system.ts';
import { combine } from './combine.ts';
import { INDEX_FORMATS } from './formats.ts';
import type { Entry, Heading, IndexFiles, Layout } from './index-format.ts';
import { MERGED, RECALLED } from './names.ts';
import { isOlderEverywhere } from './older.ts';
import { asBytes, sha256Of } from './packed.ts';
import type { Recalled } from './recall.ts';
import { fetchBytes, readerOf } from './site.ts';
import { entriesBelow } from './sums.ts';

export interface MergeJob extends Heading {
  readonly layout: Layout;
  /** The release's packages, as the flat repository of them alone. */
  readonly fresh: Path;
  /** Holds `RECALLED`, if the build remembers. */
  readonly recalled: Path | undefined;
  /** For a repository that is published without one. `origin` replaces it. */
  readonly defaultOrigin: string | undefined;
  readonly keep: number | undefined;
  /** Gets `MERGED`. */
  readonly out: Path;
}

/** A published package, and the release's file that it is to be compared with. */
export type Published = Pick<Entry, 'checksum' | 'identities'> & {
  readonly file: Path;
  readonly own?: Path | undefined;
};

/** What `MERGED.report` holds. */
export interface MergeReport {
  /** Of the index that is published, and of the new one. */
  readonly times: { readonly published?: number | undefined; readonly next: number };
  readonly needsSigning: boolean;
  readonly addsPackages: boolean;
  /** The packages that `keep` has pushed out. */
  readonly dropped: readonly Path[];
  /** The files of the published index that the new one does not overwrite. */
  readonly superseded: readonly Path[];
  /** Its files that have their hash in their name. */
  readonly hashed: readonly Path[];
  /** The published packages that clients will prefer to the release's. `isNewer` is true if every format would. */
  readonly outrankedBy: readonly (Pick<Entry, 'name' | 'version'> & { outranked: string; isNewer: boolean })[];
  readonly twins: readonly Published[];
  readonly predecessors: readonly Published[];
  /** Those of the release's files that follow the predecessors. */
  readonly successors: readonly Path[];
}

const SIGNATURES = ['.asc', '.sig'];
/** Nobody runs these, so their changes are of no interest. */
const isIdle = ({ name, architecture }: Entry): boolean =>
  architecture === 'source' || /-(dbgsym|debuginfo|debugsource|dbg|debug|dbginfo|keyring)$/.test(name);

export async function runMerge(job: MergeJob, system: System): Promise<void> {
  const { layout, fresh: folder, out } = job;
  const { files } = system;
  const format = INDEX_FORMATS[layout.kind];
  const recalled: Recalled = job.recalled
    ? readJson(files, `${job.recalled}/${RECALLED.about}`)
    : { manifests: {}, hasTodaysSignatures: false };
  const { index: published } = recalled;
  const described = await describe(job, system);
  const sources = new Map(described.map((one) => [format.place(one, layout), one]));
  const combined = combine(format, published?.entries ?? [], [...sources.keys()], job.keep);
  const { entries, added, outranking, twins, dropped } = combined;

  const isPublished = new Set(published?.entries.flatMap((one) => one.files));
  const signatures = new Set<string>();
  for (const entry of added) {
    for (const [at, path] of entry.files.entries()) {
      const source = `${folder}/${sources.get(entry)?.files[at]}`;
      // apt reads no signature beside a package.
      const suffixes =
        layout.kind === 'apt' && !layout.isFlat ? [] : SIGNATURES.filter((one) => files.status(source + one));
      for (const suffix of suffixes) signatures.add(suffix);
      if (!isPublished.has(path))
        for (const suffix of ['', ...suffixes])
          copyTree(files, source + suffix, `${out}/${MERGED.files}/${path}${suffix}`);
      isPublished.add(path);
    }
  }
  if (layout.isFlat && added.length > 0)
    for (const path of filesBelow(files, folder).filter((one) => /\.(changes|buildinfo)$/.test(one)))
      copyTree(files, `${folder}/${path}`, `${out}/${MERGED.files}/${path}`);

  // A change of Origin stops every client until its user agrees.
  const origin = job.origin ?? (published ? published.origin : job.defaultOrigin);
  const indexAt = async (time: number): Promise<IndexFiles> =>
    format.write(entries, layout, { ...job, origin, time }, system);
  const manifests = format.manifests(layout);
  const asPublished = published && added.length === 0 ? await indexAt(published.time) : undefined;
  const isSame =
    asPublished && manifests.every((path) => sha256Of(asPublished[path] ?? '') === recalled.manifests[path]);
  // apt ignores an index that is older than the one that it has.
  const next =
    (published && isSame) || format.isUndated ? (published?.time ?? 0) : Math.max(job.time, (published?.time ?? 0) + 1);
  const index = (isSame && asPublished) || (await indexAt(next));
  const needsSigning = !isSame || !recalled.hasTodaysSignatures;
  for (const [path, data] of Object.entries(index))
    files.write(`${out}/${needsSigning && manifests.includes(path) ? MERGED.manifests : MERGED.files}/${path}`, [
      asBytes(data),
    ]);
  if (!needsSigning) {
    const signed = `${job.recalled}/${RECALLED.signed}`;
    for (const path of filesBelow(files, signed))
      files.write(`${out}/${MERGED.files}/${path}`, files.chunks(`${signed}/${path}`));
  }
  files.makeFolder(`${out}/${MERGED.files}`);

  const ownFiles = new Map([...sources].map(([placed, own]) => [placed.files[0], own.files[0]]));
  const asFile = ({ files: [file = ''], checksum, identities }: Entry): Published => ({
    file,
    checksum,
    identities,
    own: ownFiles.get(file),
  });
  const predecessors = combined.predecessors.filter((one) => !isIdle(one));
  const isCompared = (entry: Entry): boolean =>
    added.includes(entry) || predecessors.some(({ name }) => name === entry.name);
  const report: MergeReport = {
    ...{ times: { published: published?.time, next }, needsSigning, addsPackages: added.length > 0 },
    dropped: job.keep ? dropped.flatMap((path) => [path, ...[...signatures].map((suffix) => path + suffix)]) : [],
    superseded: published?.hashed.filter((path) => !(path in index)) ?? [],
    hashed: Object.keys(index).filter((path) => /[0-9a-f]{64}/.test(path)),
    outrankedBy: outranking
      .filter((one) => !isIdle(one))
      .map(({ name, version, outranked }) => ({
        name,
        version,
        outranked,
        isNewer: isOlderEverywhere(outranked, version),
      })),
    twins: twins.map(asFile),
    predecessors: predecessors.map(asFile),
    successors: [...sources].flatMap(([placed, own]) => (!isIdle(placed) && isCompared(placed) && own.files[0]) || []),
  };
  files.write(`${out}/${MERGED.report}`, JSON.stringify(report));
}

async function describe({ layout, fresh: folder }: MergeJob, system: System): Promise<readonly Entry[]> {
  if (layout.kind === 'sums') return entriesBelow(system.files, folder);
  const reader = readerOf(system, { folder }, (path) => fetchBytes(system, { folder }, path));
  return (await INDEX_FORMATS[layout.kind].read(reader, { ...layout, isFlat: true }, system))?.entries ?? [];
}
