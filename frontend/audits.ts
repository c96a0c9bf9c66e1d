/** Judges what a build has staged, while the engine goes on to pack and test it. */
import type { Host } from '../compile/index.ts';
import type { gateway } from '../proto/index.ts';
import { attemptAll } from '../spec/index.ts';
import type { Engine } from './engine.ts';

export interface Audits {
  add: Host['audit'];
  /** Runs those that were added since the last call, and gives what they read. Throws what they refuse. */
  run(): Promise<gateway.IRef[]>;
}

export function auditsOn(engine: Engine): Audits {
  const waiting: Parameters<Host['audit']>[] = [];
  return {
    add: (...audit) => void waiting.push(audit),
    async run() {
      const readings = waiting.splice(0).map(async ([state, path, judge]) => {
        const ref = await engine.build(state);
        const text = new TextDecoder().decode(await engine.read(ref, path));
        return { ref, judge: () => judge(text) };
      });
      const all = await Promise.all(readings);
      attemptAll(all.map(({ judge }) => judge));
      return all.map(({ ref }) => ref);
    },
  };
}
