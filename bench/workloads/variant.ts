import { cp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { nodeImage } from '../registries.ts';
import type { Workload } from '../workload.ts';

export const variant: Workload = {
  name: 'node',
  target: 'production',
  variantBase: nodeImage,
  peer: 'blubber',
  cases: [
    { name: 'cold', builder: 'cold', runs: 3 },
    { name: 'no change' },
    { name: 'source edited', edits: [{ file: 'server.js', from: '\n', to: (word) => `\n// ${word}\n` }] },
  ],
  async fill(folder) {
    await cp('examples/node-service', folder, { recursive: true });
    const recipe = await readFile('bench/node.yml', 'utf8');
    await writeFile(join(folder, 'recipe.yml'), recipe.replace('node:22-bookworm-slim', await nodeImage()));
    return [];
  },
};
