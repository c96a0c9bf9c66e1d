import { cp, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { nat, sample } from 'fast-check';
import { run } from '../../cli/system/run.ts';
import { nfpmContender } from '../contenders/nfpm.ts';
import type { Case, Pair, Workload } from '../workload.ts';

const TARGETS = { deb: 'bookworm/deb', rpm: 'portable/rpm' };

/** Packs the folder `tree` as it is. One file is edited for each run, which so stages and packs all. */
function packing(name: string, fillTree: (tree: string) => Promise<unknown>): Workload {
  const edits = [{ file: 'tree/mark', from: 'mark', to: (word: string) => word }];
  return {
    name,
    target: TARGETS.deb,
    onMachine: nfpmContender,
    cases: Object.entries(TARGETS).flatMap(([format, target]): Case[] => {
      const each = { target, edits, notes: ['packages', 'sent'] } as const;
      return [
        { ...each, name: `to ${format}, unchanged files not sent again`, sends: 'changed' },
        { ...each, name: `to ${format}, through \`tinsmith build\``, usesCommand: true },
        { ...each, name: `to ${format}, every file sent`, sends: 'all' },
      ];
    }),
    async fill({ context }) {
      await cp('bench/tree.yml', join(context, 'recipe.yml'));
      await fillTree(join(context, 'tree'));
      await writeFile(join(context, 'tree/mark'), 'mark');
      return {};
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

function scaled(what: string, all: string, tenth: string): Pair {
  const taking = (glob: string): Case['edits'] => [
    { from: 'src/none', to: () => glob },
    { from: 'echo mark', to: (word) => `echo ${word}` },
  ];
  return [
    { name: `a tenth of ${what}`, edits: taking(tenth) },
    { name: what, edits: taking(all), notes: ['cores'] },
  ];
}

export const scale: Workload = {
  name: 'scale',
  target: TARGETS.deb,
  cases: [
    scaled('5,000 files', 'src/files/*.txt', 'src/files/*0.txt'),
    scaled('200 programs', 'programs/*', 'programs/*0'),
  ],
  async fill({ context }) {
    await cp('bench/scale.yml', join(context, 'recipe.yml'));
    await writeWords(join(context, 'tree'), 5000, () => 'files');
    await writeFile(join(context, 'tree/none'), '');
    return {};
  },
};
