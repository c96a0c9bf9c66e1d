import { cp, mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { run } from '../../cli/system/run.ts';
import { authoritiesFile } from '../../test/harness/toolchains.ts';
import { crateArchive, upstreamTarball } from '../../test/harness/upstream.ts';
import { goProxy } from '../registries.ts';
import type { Case, Edit, Inputs, Pair, Workload } from '../workload.ts';

/** The recipe `bench/<name>.yml`, and the archive's files in the folder `<name>`. */
async function unpack(folder: string, name: string, archive: string): Promise<Inputs> {
  await cp(`bench/${name}.yml`, join(folder, 'recipe.yml'));
  await mkdir(join(folder, name));
  await run(['tar', '-xf', archive, '-C', join(folder, name), '--strip-components=1', '--no-same-owner']);
  return {};
}

/** Changes a text that ends up in the program. */
function inText(file: string, text: string): Edit[] {
  return [{ file, from: text, to: (word) => `${text} ${word}` }];
}

const cEdited: Case = { name: 'one C file edited', edits: inText('lua/src/lua.c', 'Available options are:') };

export const lua: Workload = {
  name: 'lua',
  target: 'bookworm/deb',
  peer: 'dalec',
  dockerfile: 'bench/lua.Dockerfile',
  cases: [
    { name: 'cold', builder: 'cold' },
    { name: 'no change' },
    cEdited,
    { name: 'last step edited', edits: [{ from: 'echo one', to: (word) => `echo ${word}` }] },
    { name: 'description edited', edits: [{ from: 'Lua interpreter', to: (word) => `Lua interpreter ${word}` }] },
    { name: 'test edited', edits: [{ from: 'print(6*7)', to: (word) => `${word}=6 print(${word}*7)` }] },
    {
      name: 'container after the package',
      builder: 'cold',
      after: 'bookworm/deb',
      isOnce: true,
      target: 'bookworm/container',
      notes: ['image'],
    },
  ],
  fill: async ({ context }) => unpack(context, 'lua', await upstreamTarball('l/lua5.4/lua5.4_5.4.4.orig.tar.gz')),
};

export const locked: Workload = {
  name: 'locked',
  target: lua.target,
  cases: [
    [
      { name: 'cold', builder: 'cold' },
      { name: 'cold, with a lock', builder: 'cold', isLocked: true },
    ],
  ],
  fill: lua.fill,
};

export const runner: Workload = {
  name: 'runner',
  target: lua.target,
  peer: 'dalec',
  cases: [
    { name: 'first build, exporting', builder: 'empty', registryCache: 'export', isOnce: true },
    { name: 'no change', builder: 'empty', registryCache: 'import' },
    { ...cEdited, builder: 'empty', registryCache: 'import' },
  ],
  fill: lua.fill,
};

const firstBuild: Case = { name: 'first build', builder: 'cold', isOnce: true };

function firstThenEdited(edits: Edit[]): Pair[] {
  return [[firstBuild, { name: 'one file edited', edits }]];
}

export const cmake: Workload = {
  name: 'cmake',
  target: 'bookworm/deb',
  timesSteps: true,
  cases: firstThenEdited(inText('libgit2/src/libgit2/branch.c', 'cannot locate %s branch')),
  fill: async ({ context }) =>
    unpack(context, 'libgit2', await upstreamTarball('libg/libgit2/libgit2_1.5.1+ds.orig.tar.xz')),
};

export const rust: Workload = {
  name: 'rust',
  target: 'bookworm/deb',
  timesSteps: true,
  cases: firstThenEdited(inText('hexyl/src/bin/hexyl.rs', 'The file to display.')),
  async fill({ context }) {
    await unpack(context, 'hexyl', await crateArchive('hexyl@0.8.0'));
    return { secrets: { 'ca-certificates': authoritiesFile } };
  },
};

export const go: Workload = {
  name: 'go',
  target: 'bookworm/deb',
  peer: 'dalec',
  cases: [firstBuild, { name: 'source edited', edits: inText('src/main.go', 'whom to greet') }],
  async fill({ context }) {
    await cp('examples/go', context, { recursive: true });
    // Dalec cannot put a description of several lines into a deb, and has no "allow".
    const recipe = await readFile(join(context, 'recipe.yml'), 'utf8');
    await writeFile(
      join(context, 'recipe.yml'),
      recipe.replace(/^description: \|\n( .*\n)+/m, 'description: Greets\n').replace(/^allow: .*\n/m, ''),
    );
    return { args: { DALEC_GOMOD_PROXY: await goProxy() } };
  },
};
