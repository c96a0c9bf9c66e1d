/** Decides which packages an index has after a release. What is published stays as it is. */
import { groupBy } from '../collections.ts';
import { compareText, type Path } from '../files/text.ts';
import { compareVersions } from '../formats/deb/version.ts';
import { Failure } from '../system.ts';
import type { Entry, IndexFormat } from './index-format.ts';

export interface Combined {
  /** By name and architecture, and each package's oldest version first. */
  readonly entries: readonly Entry[];
  /** Those of the release that the index did not have. */
  readonly added: readonly Entry[];
  /** The published packages that clients will prefer to an added one, each with that one's version. */
  readonly outranking: readonly (Entry & { readonly outranked: string })[];
  /** Published under the name of one of the release, with other bytes. Only a signature may differ. */
  readonly twins: readonly Entry[];
  /** The files of packages that the index has lost, and that no other needs. */
  readonly dropped: readonly Path[];
  /** The packages that the added ones follow, with their siblings. */
  readonly predecessors: readonly Entry[];
}

const packageOf = ({ name, architecture }: Entry): string => `${name} ${architecture}`;

export function combine(
  format: IndexFormat,
  earlier: readonly Entry[],
  fresh: readonly Entry[],
  keep = Infinity,
): Combined {
  const compare = (a: Entry, b: Entry): number =>
    compareVersions(format.sortable(a.version), format.sortable(b.version));
  const identities = new Map(earlier.flatMap((one) => Object.entries(one.identities)));
  const versions = groupBy(earlier, packageOf);
  const [added, twins] = [[] as Entry[], [] as Entry[]];
  for (const entry of fresh) {
    const [file] = entry.files;
    const others = versions.get(packageOf(entry)) ?? [];
    const same = others.find((one) => one.files[0] === file || compare(one, entry) === 0);
    const [changed] =
      Object.entries(entry.identities).find(([path, hash]) => (identities.get(path) ?? hash) !== hash) ?? [];
    if (changed) throw new Failure(`${changed === file ? 'published' : 'published_archive'}\n${changed}`);
    if (same && same.files[0] !== file) throw new Failure(`published\n${same.files[0]}`);
    // Its users would never get this release, whatever its version is.
    if (format.mostVersions && others.some((one) => compare(one, entry) > 0))
      throw new Failure(`not_newer\n${others[0]?.files[0]}`);
    if (!same) added.push(entry);
    else if (!entry.identities[file ?? ''] && same.checksum?.hex !== entry.checksum?.hex) twins.push(same);
  }
  const entries = [...groupBy([...earlier, ...added], packageOf)]
    .sort(([a], [b]) => compareText(a, b))
    .flatMap(([, all]) => all.sort(compare).slice(-Math.min(keep, format.mostVersions ?? keep)));
  const [kept, needed] = [new Set(entries), new Set(entries.flatMap(({ files }) => files))];
  const tooOld = added.find((one) => !kept.has(one));
  if (tooOld) throw new Failure(`too_old\n${tooOld.name} ${tooOld.version}`);
  const newest = new Map(entries.map((one) => [packageOf(one), one]));
  const outranking = added.flatMap((one) => {
    const preferred = newest.get(packageOf(one)) ?? one;
    return added.includes(preferred) ? [] : { ...preferred, outranked: one.version };
  });

  const followed = new Set(
    added.flatMap((entry) => {
      const lower = versions.get(packageOf(entry))?.filter((one) => compare(one, entry) < 0);
      return lower?.sort(compare).at(-1)?.version ?? [];
    }),
  );
  const architectures = new Set(fresh.map(({ architecture }) => architecture));
  return {
    ...{ entries, added, twins, outranking },
    dropped: [...new Set(earlier.flatMap(({ files }) => files.filter((path) => !needed.has(path))))],
    predecessors: earlier.filter(
      ({ version, architecture }) => followed.has(version) && architectures.has(architecture),
    ),
  };
}
