import { randomBytes, randomUUID } from 'node:crypto';
import { cp, readdir, symlink } from 'node:fs/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { installation, runCommand } from './harness/command.ts';
import { onWorker } from './harness/formats.ts';
import { docker, engines, filesIn, metadata, project } from './harness/index.ts';
import { seeded } from './harness/seeded.ts';
import { gitProjects, takenByGit } from './properties/git-projects.ts';

const target = 'debug/sources';
const allIn = async (folder: string) => (await readdir(folder, { recursive: true })).sort();

test.each(engines)('on $name, gitignore takes what git takes', async (engine) => {
  const projects = fc.sample(gitProjects, seeded(12));
  const all = new Map(projects.flatMap((files, at) => [...files].map(([path, text]) => [`p${at}/${path}`, text])));
  const named = await project(Object.fromEntries(all));
  const sample = await project({ 'recipe.yml': 'sources: {src: {context: {name: named, gitignore: true}}}' });
  const { out } = await engine.build(sample, { target, contexts: { named } });
  expect(Object.keys(await filesIn(`${out}/src`)).sort()).toEqual(takenByGit(all));
});

test('gitignore reads the files above `path` and the hidden ones, and sends no ignored folder', async () => {
  const sample = await project({
    'recipe.yml': `sources:
  app: {context: {gitignore: true}, path: app, excludes: ["!configure"]}
  some: {context: {gitignore: true}, includes: [app/.env*]}`,
    '.dockerignore': '**/.gitignore',
    '.gitignore': '.env*\n!.env.example\nconfigure\n',
    'app/.gitignore': 'node_modules/\n',
    'app/node_modules/large': randomBytes(3_000_000),
    'app/.git/config': '',
    'app/.env': '',
    'app/.env.example': '',
    'app/configure': '',
  });
  const { out, sent } = await docker.build(sample, { target });
  expect(await allIn(out)).toEqual([
    'app',
    'app/.env.example',
    'app/configure',
    'some',
    'some/app',
    'some/app/.env.example',
  ]);
  expect(sent).toBeGreaterThan(0);
  expect(sent).toBeLessThan(1_000_000);
});

test.each([
  ['{from: local, source: a}, {from: local, source: link/*.txt, destination: ./}', ['a', 'b.txt']],
  ['{from: local, exclude: [large, "*.yml", link, /a, "?c"]}', ['a', 'real', 'real/b.txt']],
])('a variant sends no more of the context than it copies: %s', async (copies, expected) => {
  const sample = await project({
    'recipe.yml': `variants: {app: {copies: [${copies}]}}`,
    large: randomBytes(3_000_000),
    a: '',
    '!c': '',
    'real/b.txt': '',
  });
  await symlink('real', `${sample.dir}/link`);
  const { out, sent } = await docker.build(sample, { target: 'app' });
  expect(await allIn(out)).toEqual(expected);
  expect(sent).toBeGreaterThan(0);
  expect(sent).toBeLessThan(1_000_000);
});

test("a variant's copy takes what an exception keeps, and a name that looks like one", async () => {
  const sample = await project({
    'recipe.yml': `variants:
  app: {copies: [{from: local, exclude: ["*", "!a", "!hidden"]}]}
  other: {copies: [{from: local, source: "!b"}]}`,
    '.dockerignore': 'hidden',
    a: '',
    '!b': '',
    hidden: '',
  });
  expect(await allIn((await docker.build(sample, { target: 'app' })).out)).toEqual(['a']);
  expect(await allIn((await docker.build(sample, { target: 'other' })).out)).toEqual(['!b']);
});

test('a builder shares the transfer of a copy that takes the whole context', async () => {
  const sample = await project({
    'recipe.yml': `variants:
  app: {builder: {requirements: [a], write: {path: b, contents: b}}, copies: [local]}`,
    a: '',
  });
  const { ran } = await docker.build(sample, { target: 'app' });
  expect(ran.filter((name) => name.includes('load build context'))).toEqual(['[internal] load build context']);
});

test('neither an ignored file nor an output runs a step again, and a file of the user does', async () => {
  const sample = await project({
    'recipe.yml': `${metadata}sources: {src: {context: {gitignore: true}}}
build: {steps: [{name: compile, command: cat src/data}]}`,
    '.gitignore': '.env*\n!.env.example\nobj/\n',
    data: randomUUID(),
  });
  const options = await onWorker('bookworm', 'deb', { expectsCache: true });
  const first = await docker.build(sample, options);
  for (const folder of ['.', 'dist/a/b']) await cp(first.out, `${sample.dir}/${folder}`, { recursive: true });
  await sample.write({ '.env': 'a', 'new/obj/a': '' });
  const second = await docker.build(sample, options);
  expect(second.cached).toContain('[step 1/1] compile');
  expect(await filesIn(second.out)).toEqual(await filesIn(first.out));
  await sample.write({ 'dist/a/b/notes': '' });
  expect((await docker.build(sample, options)).ran).toContain('[step 1/1] compile');
});

test('a source keeps the outputs that the recipe asks for', async () => {
  const deb = 'sample_1.0.0-debian12u1_all.deb';
  const sample = await project({
    'recipe.yml': `${metadata}sources:
  src: {context: {}, excludes: [recipe.yml]}
  only: {context: {}, path: out}
artifacts: {docs: {src/named/*.deb: }}`,
    ...Object.fromEntries([`out/${deb}`, `named/${deb}`, 'a.c'].map((path) => [path, ''])),
  });
  const { out, log } = await docker.build(sample, { target });
  expect(await allIn(out)).toEqual(['only', `only/${deb}`, 'src', 'src/a.c', 'src/named', `src/named/${deb}`]);
  expect(log).toMatch(/holds named\/sample_.*, so every build .*\[recipe-in-source\]/);
});

test.each([
  ['a source', '{context: {name: named}}'],
  ['only a Dockerfile', '{build: {inline: "FROM scratch\\nCOPY --from=named a /"}}'],
])('a manifest has the tag that the command prints, with a context that %s names', async (_, more) => {
  const named = await project({ a: '', b: '', '.dockerignore': 'b' });
  const sample = await project({
    'recipe.yml': `${metadata}sources: {src: {context: {gitignore: true}}, more: ${more}}
services: {web: {distro: bookworm, command: web}}`,
    '.dockerignore': '.gitignore',
    '.gitignore': '*.o',
    'a.c': '',
    'a.o': '',
  });
  const { out } = await docker.build(sample, { target: 'deploy/compose', contexts: { named } });
  await cp(out, sample.dir, { recursive: true });
  const args = ['tag', 'recipe.yml', `--build-context=named=${named.dir}`];
  const { stdout } = await runCommand(await installation(), args, { cwd: sample.dir });
  expect((await filesIn(out))['compose.yaml']).toContain(`sample-bookworm:${stdout.trim() || 'no tag'}`);
});
