import { mkdir, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { run } from '../../cli/system/run.ts';
import { nfpm } from '../../test/harness/upstream.ts';
import type { Contender, Folders } from '../workload.ts';

const CONFIG = {
  name: 'tree',
  version: '1.0.0',
  maintainer: 'Bench <bench@example.com>',
  contents: [{ src: 'tree', dst: '/usr/share/tree', type: 'tree' }],
};

/** nFPM with its defaults. It runs on the machine itself, and makes no source package. */
export async function nfpmContender({ context, out, home }: Folders): Promise<Contender> {
  const [program, config] = [join(await nfpm(), 'nfpm'), join(home, 'nfpm.yaml')];
  await writeFile(config, JSON.stringify(CONFIG));
  return {
    name: 'nfpm',
    async build({ target = '' }) {
      await mkdir(out);
      const flags = [`--config=${config}`, `--packager=${basename(target)}`, `--target=${out}`];
      return run([program, 'package', ...flags], { cwd: context });
    },
  };
}
