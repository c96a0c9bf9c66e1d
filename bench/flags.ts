import { Command, InvalidArgumentError, Option } from 'commander';
import { builders, type EngineName } from './builders/index.ts';
import type { Effort } from './compare.ts';
import type { Workload } from './workload.ts';
import { workloads } from './workloads/index.ts';

/** The peer that is an earlier Tinsmith. */
export const BEFORE = 'before';

interface Flags extends Effort {
  readonly engines: readonly EngineName[];
  /** The image of each other frontend. */
  readonly peers: ReadonlyMap<string, string>;
  readonly chosen: readonly Workload[];
}

export function readFlags(args: string[]): Flags {
  const engines = Object.keys(builders);
  const { engine, peer, only, runs, memory } = new Command('npm run bench --')
    .addOption(new Option('--engine <name...>', 'build on these, in turn').choices(engines).default(engines))
    .option('--peer <NAME=IMAGE>', "also measure this frontend, from an image in the suite's Docker", addPeer)
    .addOption(new Option('--only <workload...>', 'run only these').choices(workloads.map(({ name }) => name)))
    .option('--runs <count>', 'how often to measure each case that is not slow', count, 11)
    .option('--no-memory', 'leave out the run of each case in which the memory is watched')
    .parse(args, { from: 'user' })
    .opts();
  const chosen = workloads.filter(({ name }) => only?.includes(name) ?? true);
  return { engines: engine, peers: peer ?? new Map(), chosen, runs, memory };
}

function addPeer(given: string, earlier = new Map<string, string>()): Map<string, string> {
  const [, name = '', image = ''] = /^(\w+)=(.+)$/.exec(given) ?? [];
  const known = new Set([BEFORE, ...workloads.flatMap(({ peer }) => peer ?? [])]);
  if (!known.has(name)) throw new InvalidArgumentError(`Write NAME=IMAGE, where NAME is ${[...known].join(' or ')}.`);
  return earlier.set(name, image);
}

function count(given: string): number {
  if (!/^[1-9]\d*$/.test(given)) throw new InvalidArgumentError('Write a whole number from 1.');
  return Number(given);
}
