import { randomBytes } from 'node:crypto';
import { cp, mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { nodeImage } from '../registries.ts';
import type { Workload } from '../workload.ts';

export const variant: Workload = {
  name: 'node',
  target: 'production',
  variantBase: nodeImage,
  peer: 'blubber',
  cases: [
    { name: 'cold', builder: 'cold' },
    { name: 'no change' },
    { name: 'source edited', edits: [{ file: 'server.js', from: '\n', to: (word) => `\n// ${word}\n` }] },
  ],
  async fill({ context }) {
    await cp('examples/node-service', context, { recursive: true });
    const recipe = await readFile('bench/node.yml', 'utf8');
    await writeFile(join(context, 'recipe.yml'), recipe.replace('node:22-bookworm-slim', await nodeImage()));
    return {};
  },
};

/** Copies a context of 1 GB into an image: 10,000 files of 100 kB, a hundred in each folder. */
export const largeContext: Workload = {
  name: 'context',
  target: 'copy',
  variantBase: async () => 'debian:bookworm',
  dockerfile: 'bench/context.Dockerfile',
  cases: [
    { name: 'no change, through `tinsmith build`', usesCommand: true, notes: ['sent'] },
    { name: 'no change, with `TINSMITH_RESEND=0`', sends: 'changed', notes: ['sent'] },
    { name: "no change, through the engine's own client", notes: ['sent'] },
  ],
  async fill({ context }) {
    await cp('bench/context.yml', join(context, 'recipe.yml'));
    for (let index = 0; index < 10_000; index++) {
      const folder = join(context, `${Math.floor(index / 100)}`);
      await mkdir(folder, { recursive: true });
      await writeFile(join(folder, `${index}.bin`), randomBytes(100_000));
    }
    return {};
  },
};
