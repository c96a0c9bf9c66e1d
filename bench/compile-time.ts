import { offlineHost } from '../cli/inspect-host.ts';
import { compile, warningLog } from '../compile/index.ts';
import { marshal } from '../llb/index.ts';
import { parseDocument } from '../spec/index.ts';
import { median } from './table.ts';

/** The milliseconds from the bytes of a recipe with this many steps to those of its graph. */
export async function compileTime(steps: number): Promise<number> {
  const commands = Array.from({ length: steps }, (_, step) => `    - command: echo ${step}\n`);
  const bytes = Buffer.from(`name: long\nversion: 1\ndescription: Long\nbuild:\n  steps:\n${commands.join('')}`);
  const platform = { os: 'linux', architecture: 'amd64' };
  const times: number[] = [];
  for (let round = 0; round < 15; round++) {
    const start = performance.now();
    const plan = await compile(
      parseDocument('recipe.yml', bytes),
      'bookworm/deb',
      platform,
      { args: {}, buildPlatform: platform },
      offlineHost({ isDryRun: false, log: warningLog(() => {}) }),
    );
    marshal(plan.state);
    times.push(performance.now() - start);
  }
  return median(times);
}
