import { cp, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { nat, sample } from 'fast-check';
import { run } from '../../cli/system/run.ts';
import type { Case, Workload } from '../workload.ts';

const TARGETS = { deb: 'bookworm/deb', rpm: 'portable/rpm' };

/** Packs the folder `tree` as it is. One file is edited for each run, which so stages and packs all. */
function packing(name: string, fillTree: (tree: string) => Promise<unknown>): Workload {
  const edits = [{ file: 'tree/mark', from: 'mark', to: (word: string) => word }];
  const each = { edits, runs: 3, notes: 'package' } as const;
  return {
    name,
    target: TARGETS.deb,
    peer: 'nfpm',
    warmUp: Object.values(TARGETS),
    cases: [
      ...Object.entries(TARGETS).map(([format, target]) => ({ ...each, name: `to ${format}`, target })),
      { ...each, name: 'to deb, with every file sent again', runs: 1, resends: true },
    ],
    async fill(folder) {
      await cp('bench/tree.yml', join(folder, 'recipe.yml'));
      await fillTree(join(folder, 'tree'));
      await writeFile(join(folder, 'tree/mark'), 'mark');
      return [];
    },
  };
}

/** Files of 10 kB, a hundred in each folder, from a vocabulary of 20,000 made-up words. Every run has the same. */
async function writeWords(
  tree: string,
  files: number,
  folderOf = (index: number): string => `${Math.floor(index / 100)}`,
): Promise<void> {
  const vocabulary = sample(nat(), { seed: 1, numRuns: 20_000, unbiased: true }).map((one) => one.toString(36));
  let state = 1;
  const next = (): string => {
    state = (state * 48_271) % 2_147_483_647;
    return vocabulary[state % vocabulary.length] ?? '';
  };
  for (let index = 0; index < files; index++) {
    const folder = join(tree, folderOf(index));
    await mkdir(folder, { recursive: true });
    await writeFile(join(folder, `${index}.txt`), `${Array.from({ length: 1440 }, next).join(' ')}\n`);
  }
}

export const modules = packing('modules', (tree) => run(['cp', '-R', 'node_modules', tree]));
export const words = packing('words', (tree) => writeWords(tree, 20_000));

function scaled(what: string, all: string, tenth: string): Case[] {
  const taking = (glob: string): Case['edits'] => [
    { from: 'src/none', to: () => glob },
    { from: 'echo mark', to: (word) => `echo ${word}` },
  ];
  return [
    { name: `a tenth of ${what}`, edits: taking(tenth), runs: 3 },
    { name: what, edits: taking(all), runs: 3, against: `a tenth of ${what}`, notes: 'cores' },
  ];
}

export const scale: Workload = {
  name: 'scale',
  target: TARGETS.deb,
  warmUp: [TARGETS.deb],
  cases: [
    ...scaled('5,000 files', 'src/files/*.txt', 'src/files/*0.txt'),
    ...scaled('200 programs', 'programs/*', 'programs/*0'),
  ],
  async fill(folder) {
    await cp('bench/scale.yml', join(folder, 'recipe.yml'));
    await writeWords(join(folder, 'tree'), 5000, () => 'files');
    await writeFile(join(folder, 'tree/none'), '');
    return [];
  },
};
