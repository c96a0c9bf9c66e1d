/** Judges what a build has staged, while the engine goes on to pack and test it. */
import type { Host } from '../compile/index.ts';
import { copy, file, type State, scratch } from '../llb/index.ts';
import { type Holding, summaryOf } from '../pack/index.ts';
import type { gateway } from '../proto/index.ts';
import { attemptAll } from '../spec/index.ts';
import type { Engine } from './engine.ts';

export interface Audits {
  add: Host['audit'];
  /** Starts those that were added since the last call, if any. */
  run(): Audited | undefined;
  /** The same, but a package's file list is judged without waiting for the image into which it may fail to install. */
  runByKind(): Promise<void>;
  /** What the packages hold, as far as the audits have finished. */
  summary(): string;
}

export interface Audited {
  /** What they read. */
  readonly lists: State;
  /** Gives that as it was built, or throws what they refuse. */
  readonly done: Promise<gateway.IRef>;
}

type Audit = readonly [state: State, path: string, judge: (text: string) => void | Promise<void>];

export function auditsOn(engine: Engine): Audits {
  const waiting: Audit[] = [];
  const holdings: Holding[] = [];
  return {
    add(state, path, judge) {
      waiting.push([state, path, (text) => judge(text, (held) => holdings.push(...held))]);
    },
    summary: () => summaryOf(holdings),
    run: () => judging(engine, waiting.splice(0)),
    async runByKind() {
      const all = waiting.splice(0);
      const kinds = [...new Set(all.map(([, path]) => path))].map((kind) => all.filter(([, path]) => path === kind));
      await Promise.all(kinds.map((same) => judging(engine, same)?.done));
    },
  };
}

function judging(engine: Engine, all: readonly Audit[]): Audited | undefined {
  const [first, second] = all;
  if (!first) return undefined;
  // In one graph: those of a repository's recipes have most of their vertices in common.
  const copies = all.map(([state, path], index) => copy(state, path, `/${index}`));
  const lists = second ? file(scratch, copies, { name: '[internal] gather the file lists' }) : first[0];
  const done = engine.build(lists).then(async (ref) => {
    const texts = await Promise.all(all.map(([, path], index) => engine.read(ref, second ? `/${index}` : path)));
    const verdicts = await Promise.allSettled(
      all.map(async ([, , judge], index) => judge(new TextDecoder().decode(texts[index]))),
    );
    attemptAll(
      verdicts.map((verdict) => () => {
        if (verdict.status === 'rejected') throw verdict.reason;
      }),
    );
    return ref;
  });
  return { lists, done };
}
