import { randomUUID } from 'node:crypto';
import { cp, symlink } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { run } from '../../cli/system/run.ts';
import { onWorker } from '../harness/formats.ts';
import { docker, metadata, project } from '../harness/index.ts';
import { relock } from '../harness/locks.ts';

const recipe = (command: string, description = 'A sample'): string =>
  `${metadata.replace('A sample', description)}sources: {src: {context: {}}}\nbuild: {steps: [{name: compile, command: ${command}}]}`;

test.each([
  ['bookworm', 'deb', 'recipe.yml', 'out'],
  ['almalinux9', 'rpm', 'packaging/recipe.yml', 'dist/el9'],
])('for %s/%s, neither an edit of %s nor the packages in %s run a step again', async (distro, format, file, folder) => {
  const sample = await project({
    [file]: recipe('cat src/data'),
    data: randomUUID(),
    'other/recipe.yml': Buffer.from('kept'),
  });
  const options = await onWorker(distro, format, { file });
  const first = await docker.build(sample, options);
  await cp(first.out, `${sample.dir}/${folder}`, { recursive: true });
  await sample.write({ [file]: recipe('cat src/data', 'Edited') });
  const second = await docker.build(sample, { ...options, expectsCache: true });
  expect(second.cached).toContain('[step 1/1] compile');
  expect(first.log + second.log).not.toContain('WARN');

  await sample.write({ 'other/recipe.yml': Buffer.from('changed') });
  expect((await docker.build(sample, options)).ran).toContain('[step 1/1] compile');
});

test.each(['cat src/recipe.yml', 'cp -r src copy && cat copy/r*'])(
  '"%s" still gets the recipe, and a warning says why it reruns',
  async (command) => {
    const { log } = await docker.build(
      await project({ 'recipe.yml': recipe(command) }),
      await onWorker('bookworm', 'deb'),
    );
    expect(log.match(/^WARN: .*/gm)).toEqual([
      expect.stringMatching(
        /recipe.yml:7: the source "src" holds recipe.yml, so every edit .*"excludes" \[recipe-in-source\]/,
      ),
    ]);
  },
);

test.each(['real', 'link'])('"excludes" holds for the path %s', async (path) => {
  const files = await project({
    'real/kept': '',
    'real/secret': '',
    'recipe.yml': `${metadata}sources: {app: {context: {}, path: ${path}, excludes: [secret]}}\nartifacts: {opt: {app: }}`,
  });
  await symlink('real', `${files.dir}/link`);
  const { out } = await docker.build(files, await onWorker('bookworm', 'deb'));
  const listed = await run(['sh', '-c', 'dpkg-deb -c "$0"/*.deb; tar -tf "$0"/*.orig.tar.gz', out]);
  expect(listed.match(/kept|secret/g)).toEqual(['kept', 'kept']);
});

test('the lock is left out, also where the recipe is by name', async () => {
  const text = recipe('test ! -e src/recipe.yml.loc?').replace('context: {}', '$&, excludes: [recipe.yml]');
  const sample = await project({ 'recipe.yml': text });
  const options = await onWorker('bookworm', 'deb');
  await relock(sample, options);
  expect((await docker.build(sample, options)).log).not.toContain('WARN');
});
