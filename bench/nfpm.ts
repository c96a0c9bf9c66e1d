import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { run } from '../cli/system/run.ts';
import { edited } from './edits.ts';
import { packageSize, timed } from './measures.ts';
import type { Contender, Workload } from './workload.ts';

const CONFIG = {
  name: 'tree',
  version: '1.0.0',
  maintainer: 'Bench <bench@example.com>',
  contents: [{ src: 'tree', dst: '/usr/share/tree', type: 'tree' }],
};

/** nFPM with its defaults. It runs on the machine itself, and makes no source package. */
export async function nfpmContender(scratch: string, workload: Workload, program: string): Promise<Contender> {
  const cwd = await mkdtemp(join(scratch, 'nfpm-'));
  await workload.fill(cwd);
  await writeFile(join(cwd, 'nfpm.yaml'), JSON.stringify(CONFIG));
  const out = `${cwd}.out`;
  return {
    name: 'nfpm',
    async measure(one) {
      await rm(out, { recursive: true, force: true });
      await mkdir(out);
      const format = basename(one.target ?? workload.target);
      const pack = (): Promise<string> => run([program, 'package', '--packager', format, '--target', out], { cwd });
      const { seconds } = await edited(cwd, one, () => timed(pack));
      return { seconds, note: await packageSize(out) };
    },
  };
}
