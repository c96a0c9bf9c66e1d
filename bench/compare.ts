/** Has the contenders take turns at each case of a workload, and prints the table. */
import { statfs } from 'node:fs/promises';
import { Failure } from '../cli/failure.ts';
import { reset } from './builders/builder.ts';
import { peakMemory } from './memory.ts';
import { heading, medianOf, row, type Series } from './table.ts';
import { measure, observed, type Setting } from './trial.ts';
import type { Case, Contender } from './workload.ts';

/** A contender stops early at a slow case: after this many runs, once it has used so long for each run that was asked for. */
const SLOW = { runs: 3, seconds: 3 };
/** The builder collects nothing by itself, so it is emptied between cases once it has grown by this many bytes. */
const MOST_GROWTH = 10e9;

export interface Effort {
  readonly runs: number;
  /** Tinsmith builds each case once more, while its memory is watched. */
  readonly memory: boolean;
}

/** The first contender is this Tinsmith. */
export type Contenders = readonly [Contender, ...Contender[]];

export async function compare(setting: Setting, contenders: Contenders, { runs, memory }: Effort): Promise<void> {
  const { builder, workload, folders, base } = setting;
  const [tinsmith] = contenders;
  console.log(heading(contenders.map(({ name }) => name)));
  let freeWhenEmpty = await freeBytes(folders.home);
  for (const entry of workload.cases) {
    if (freeWhenEmpty - (await freeBytes(folders.home)) > MOST_GROWTH) {
      await reset(builder, base);
      freeWhenEmpty = await freeBytes(folders.home);
    }
    const cases = [entry].flat().filter((one) => !tinsmith.skips?.(one));
    const results = await takeTurns(setting, contenders, cases, runs);
    for (const [index, { one, series }] of results.entries()) {
      const peaks = memory ? await observed(setting, tinsmith, one, peakMemory) : {};
      console.log(row(one.name, series, peaks, medianOf(results[index - 1]?.series[0])));
    }
  }
}

/** Each round has one run of each contender, so that a slow minute of the machine is slow for all of them. */
async function takeTurns(
  setting: Setting,
  contenders: Contenders,
  cases: readonly Case[],
  runs: number,
): Promise<{ one: Case; series: Series[] }[]> {
  const results = cases.map((one) => ({
    one,
    series: contenders.map((contender): Series & { contender: Contender } => ({ contender, measures: [] })),
  }));
  for (let round = 0; round < runs; round++) {
    for (const { one, series } of results) {
      for (const own of series) {
        const { contender } = own;
        if (contender.skips?.(one) || isComplete(own, one, runs)) continue;
        try {
          if (round === 0 && !one.builder) await observed(setting, contender, one, (build) => build());
          own.measures.push(await measure(setting, contender, one));
        } catch (error) {
          // An earlier Tinsmith may lack a feature, and that must not end a run of hours.
          if (contender === contenders[0] || !(error instanceof Failure)) throw error;
          console.error(`${contender.name}, at "${one.name}": ${error.message}`);
          own.hasFailed = true;
        }
      }
    }
  }
  return results;
}

function isComplete({ measures, hasFailed }: Series, { isOnce }: Case, runs: number): boolean {
  const spent = measures.reduce((sum, { seconds }) => sum + seconds, 0);
  if (hasFailed || (isOnce && measures.length > 0)) return true;
  return measures.length >= SLOW.runs && spent > SLOW.seconds * runs;
}

async function freeBytes(folder: string): Promise<number> {
  const { bavail, bsize } = await statfs(folder);
  return bavail * bsize;
}
