/** Judges what a build has staged, while the engine goes on to pack and test it. */
import type { Host } from '../compile/index.ts';
import { copy, file, scratch } from '../llb/index.ts';
import type { gateway } from '../proto/index.ts';
import { attemptAll } from '../spec/index.ts';
import type { Engine } from './engine.ts';

export interface Audits {
  add: Host['audit'];
  /** Runs those that were added since the last call, and gives what they read, if any. Throws what they refuse. */
  run(): Promise<gateway.IRef | undefined>;
}

export function auditsOn(engine: Engine): Audits {
  const waiting: Parameters<Host['audit']>[] = [];
  return {
    add: (...audit) => void waiting.push(audit),
    async run() {
      const all = waiting.splice(0);
      const [first, second] = all;
      if (!first) return undefined;
      // In one graph: those of a repository's recipes have most of their vertices in common.
      const copies = all.map(([state, path], index) => copy(state, path, `/${index}`));
      const ref = await engine.build(
        second ? file(scratch, copies, { name: '[internal] gather the file lists' }) : first[0],
      );
      const texts = await Promise.all(all.map(([, path], index) => engine.read(ref, second ? `/${index}` : path)));
      attemptAll(
        all.map(
          ([, , judge], index) =>
            () =>
              judge(new TextDecoder().decode(texts[index])),
        ),
      );
      return ref;
    },
  };
}
