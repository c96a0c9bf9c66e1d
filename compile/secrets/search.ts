/** The container that reads an output, to find what it must not hold. */
import type { Mount, State } from '../../llb/index.ts';
import { type Hit, type Needle, REPORT, type SearchJob } from '../../pack/index.ts';
import { readOnly, unhashed } from '../exec/mounts.ts';
import { type ProcessOptions, resultOf } from '../exec/process.ts';
import { runJob } from '../exec/runner.ts';
import type { Compilation } from '../model/build.ts';
import { readText } from '../model/host.ts';

export interface Search {
  /** For the progress display: "the source package". */
  readonly what: string;
  /** Each is a file or folder of a state; all of it by default. */
  readonly parts: readonly { readonly state: State; readonly path?: string | undefined }[];
  /** The image that the parts are layers on. */
  readonly base?: State | undefined;
  readonly sought: readonly Sought[];
}

export interface Sought {
  readonly needle: Needle;
  /** What the search must be given for the needle. */
  readonly mounts?: Readonly<Record<string, Mount>>;
  readonly env?: ProcessOptions['env'];
}

/** For needles that are in the cache key. */
export async function cachedSearch(build: Compilation, search: Search): Promise<Hit[]> {
  const [hits = []] = await runSearches(build, [search], {});
  return hits;
}

/** A container can take only so many mounts, and has one core. */
const MOST_TOGETHER = 16;

/** The searches that have not started yet. The frontend's image is the one value that all parts of a build share. */
const waiting = new WeakMap<State, { readonly searches: Search[]; readonly hits: Promise<Hit[][]> }>();

/**
 * For build secrets. Those are part of no cache key, so the answer of another build must not be taken for this one's. As
 * every build pays for these searches, those that are asked for at once share a container.
 */
export async function freshSearch(build: Compilation, search: Search): Promise<Hit[]> {
  const session = build.host.runtime();
  let batch = waiting.get(session);
  if (!batch || batch.searches.length === MOST_TOGETHER) {
    const searches: Search[] = [];
    const hits = Promise.resolve().then(() => {
      waiting.delete(session);
      return runSearches(build, searches, { ignoreCache: true, env: { SESSION: build.options.session ?? '' } });
    });
    batch = { searches, hits };
    waiting.set(session, batch);
  }
  const index = batch.searches.push(search) - 1;
  return (await batch.hits)[index] ?? [];
}

async function runSearches(
  build: Compilation,
  searches: readonly Search[],
  { ignoreCache = false, env }: Pick<ProcessOptions, 'ignoreCache' | 'env'>,
): Promise<Hit[][]> {
  const sought = searches.flatMap((one) => one.sought);
  const mounts: Record<string, Mount> = Object.assign({}, ...sought.map((one) => one.mounts));
  function mounted({ state, path }: Search['parts'][number]): string {
    const folder = `/parts/${Object.keys(mounts).length}`;
    mounts[folder] = unhashed(build, readOnly(state, path));
    return folder;
  }
  const jobs = searches.map(
    ({ sought: own, parts, base }): SearchJob => ({
      needles: own.map(({ needle }) => needle),
      parts: parts.map(mounted),
      base: base && mounted({ state: base }),
    }),
  );
  const report = resultOf((options) => runJob(build, build.host.runtime(), 'search', jobs, options), {
    name: `[internal] search ${[...new Set(searches.map(({ what }) => what))].join(' and ')} for secrets`,
    ignoreCache,
    env: Object.assign({}, env, ...sought.map((one) => one.env)),
    mounts,
  });
  return JSON.parse(await readText(build.host, report, REPORT)) as Hit[][];
}
