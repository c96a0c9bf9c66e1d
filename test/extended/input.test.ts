import { readdir, readFile, readlink, symlink } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { run } from '../../cli/system/run.ts';
import { docker, expectFailure, filesIn, metadata, project } from '../harness/index.ts';

const target = 'debug/sources';

test('an inline file of nearly the largest size builds, and a graph too large for the engine is refused', async () => {
  const contents = 'a line of the file, with é in it\n'.repeat(50_000);
  const sample = await project({
    'recipe.yml': `sources: {big: {inline: {file: {contents: ${JSON.stringify(contents)}}}}}`,
    'huge.recipe.yml': `sources:
  huge: {image: {ref: scratch, cmd: {env: {A: ${'a'.repeat(60_000)}}, steps: [${'{command: a},'.repeat(300)}]}}}`,
  });
  expect((await filesIn((await docker.build(sample, { target })).out)).big === contents).toBe(true);
  const huge = await docker.tryBuild(sample, { target, file: 'huge.recipe.yml' });
  expect(huge).toMatchObject({ ok: false, log: expect.stringContaining('more than the 16 MB that the engine takes') });
});

test('no member of an archive lands outside its source', async () => {
  const sample = await project({
    'aa/file': 'text',
    'recipe.yml': `args: {ARCHIVE: kept.tar}
sources:
  one: {context: {}, path: $ARCHIVE, extract: true}
  zip: {context: {}, path: climbs.zip, extract: true}`,
  });
  const cwd = sample.dir;
  const tar = (name: string, renamed: string, ...members: string[]) =>
    run(['tar', '-cPf', name, `--transform=s,^aa/,${renamed},`, ...members, 'aa/file'], { cwd });
  await symlink('..', `${cwd}/up`);
  await tar('kept.tar', '/out/', 'up');
  await tar('climbs.tar', '../');
  await tar('through-link.tar', 'up/', 'up');
  await run(['git', 'init'], { cwd });
  await run(['git', 'add', 'aa'], { cwd });
  await run(['git', 'archive', '-o', 'plain.zip', (await run(['git', 'write-tree'], { cwd })).trim()], { cwd });
  const zip = await readFile(`${cwd}/plain.zip`, 'latin1');
  await sample.write({ 'climbs.zip': Buffer.from(zip.replaceAll('aa/file', '../file'), 'latin1') });

  // A leading "/" is dropped, and so is a zip member's ".."; a link is kept but not followed.
  const { out } = await docker.build(sample, { target });
  expect(await readdir(out)).toEqual(['one', 'zip']);
  expect(await filesIn(`${out}/zip`)).toEqual({ file: 'text' });
  expect(await readFile(`${out}/one/out/file`, 'utf8')).toBe('text');
  expect(await readlink(`${out}/one/up`)).toBe('..');
  for (const ARCHIVE of ['climbs.tar', 'through-link.tar'])
    await expectFailure(await docker.tryBuild(sample, { target, args: { ARCHIVE } }), 'leads out of it', 'one:');
});

test('a build step extends variables in env, and a glob of hidden files takes no parent folder', async () => {
  const sample = await project({
    'recipe.yml': `${metadata}build:
  env: {CFLAGS: '\\\${CFLAGS} -DMINE', HERE: $(pwd)/a}
  steps:
    - command: mkdir a && touch beside a/visible && echo "$HERE $CFLAGS" >a/.seen
artifacts:
  data_dirs: {a/.*: {subpath: sample}}`,
  });
  const { out } = await docker.build(sample, { target: 'portable/tar' });
  const [archive] = Object.keys(await filesIn(out));
  const listing = await run(['tar', '-tf', `${out}/${archive}`]);
  expect(listing).not.toMatch(/beside|visible/);
  const seen = await run(['tar', '-xOf', `${out}/${archive}`, '--wildcards', '*/.seen']);
  expect(seen).toMatch(/^\/build\/a .*-O2 .* -DMINE$/m);
});
