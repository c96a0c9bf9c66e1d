/** What a build says at its end about its packages. */
import { groupBy, mapLazily } from '../collections.ts';
import { chunksOfText, hashOf } from '../files/file-system.ts';
import { compareVersions } from '../formats/deb/version.ts';
import type { Holding } from './holdings.ts';
import { counted, sizeText, visible } from './text.ts';

/** BuildKit hands the client the entries of a result's metadata whose keys start with `frontend.`. */
export const SUMMARY_KEY = 'frontend.tinsmith.packages';

const [MOST_OF_ONE, MOST_OF_ALL] = [8, 24];

/** A paragraph for each package. One that has the same files for several distros or platforms is shown once. */
export function summaryOf(holdings: readonly Holding[]): string {
  const distinct = groupBy(
    holdings,
    ({ name, paths }) => name + hashOf('sha256', chunksOfText(mapLazily(paths, (path) => `${path}\0`))),
  );
  const most = Math.min(MOST_OF_ONE, Math.floor(MOST_OF_ALL / distinct.size));
  return [...distinct.values()]
    .flatMap((same) =>
      same.slice(-1).map(({ name, paths, size }) => {
        const glibc = glibcText(same);
        const head = `${name} holds ${counted(paths.length, 'file')} of the build, ${sizeText(size)}`;
        const more = most > 0 && paths.length > most ? [`and ${paths.length - most} more`] : [];
        return [glibc ? `${head}, and ${glibc}` : head, ...paths.slice(0, most), ...more].map(visible).join('\n  ');
      }),
    )
    .sort()
    .join('\n\n');
}

/** Takes one package as each target has built it. The text is empty for a package without machine code. */
export function glibcText(builds: readonly Holding[]): string {
  const releases = [...new Set(builds.flatMap(({ glibc }) => glibc ?? []))].sort(compareVersions);
  const needsNone = builds.some(({ glibc, hasMachineCode }) => hasMachineCode && !glibc);
  const cases = [
    releases.length > 0 && `runs on glibc ${releases.join(' or ')} or later`,
    needsNone && 'needs no glibc',
  ];
  const differs = releases.length + Number(needsNone) > 1;
  return cases.filter(Boolean).join(', or ') + (differs ? ', depending on the target' : '');
}
