import { readFile, symlink } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { run } from '../../cli/system/run.ts';
import { runCommand } from '../harness/command.ts';
import { onWorker } from '../harness/formats.ts';
import {
  buildkitd,
  commit,
  docker,
  engines,
  expectFailure,
  filesIn,
  frontend,
  metadata,
  project,
  scratchFolder,
  serveGit,
} from '../harness/index.ts';

const note = (text: string) => `{inline: {file: {contents: ${text}}}}`;
const files = {
  'app/recipe.yml': `include: [../common/base.yml, near.yml]
${metadata}flavors:
  lts: {sources: {flavor: ${note('lts')}}}
options:
  tls:
    description: HTTPS support
    enabled: {sources: {tls: ${note('on')}}}
`,
  'app/near.yml': `sources: {near: ${note('app')}}`,
  'common/base.yml': `include: [parts/deep.yml]\noptions: {docs: {default: true, enabled: {sources: {docs: ${note('on')}}}}}`,
  'common/parts/deep.yml': `sources: {deep: ${note('deep')}}`,
  // A namesake of the recipe, whose neighbour must not be taken.
  'recipe.yml': 'include: [near.yml]',
  'near.yml': `sources: {near: ${note('root')}}`,
};
const file = 'app/recipe.yml';
const target = 'debug/sources';
const byDefault = { deep: 'deep', near: 'app', docs: 'on' };
const args = { TINSMITH_FLAVOR: 'lts', TINSMITH_OPTIONS: 'tls,-docs' };
const chosen = { deep: 'deep', near: 'app', flavor: 'lts', tls: 'on' };

test.each(engines)('includes are found from a recipe in a folder of the context on $name', async (engine) => {
  const sample = await project(files);
  expect(await filesIn((await engine.build(sample, { file, target })).out)).toEqual(byDefault);
  await sample.write({ '.dockerignore': 'common\n**/*.yml\n', 'app/near.yml': `sources: {near: ${note('new')}}` });
  expect(await filesIn((await engine.build(sample, { file, target, args })).out)).toEqual({ ...chosen, near: 'new' });
});

test('includes come from a git repository or an archive, and never from outside the context', async () => {
  const sample = await project(files);
  const build = async (flags: string[], stdin?: Buffer) => {
    const out = await scratchFolder();
    const { status, stderr } = await docker.cli(['build', `--target=${target}`, `--output=${out}`, ...flags], {
      stdin,
    });
    return status === 0 ? filesIn(out) : stderr;
  };
  const archive = `${await scratchFolder()}/context.tar`;
  await run(['tar', '-cf', archive, '-C', sample.dir, '.']);
  expect(await build([`--file=${file}`, '-'], await readFile(archive))).toEqual(byDefault);
  await commit(sample, 'v1');
  const address = await serveGit(sample);
  expect(await build([`--file=${file}`, `${address}#v1`])).toEqual(byDefault);
  expect(await build([`--file=${sample.dir}/${file}`, `${address}#v1`])).toEqual(byDefault);
  const piped = await readFile(`${sample.dir}/recipe.yml`);
  expect(await build(['--file=-', sample.dir], piped)).toEqual({ near: 'root' });
  expect(await build([`--file=${sample.dir}/${file}`, `${sample.dir}/app`])).toContain(
    'recipe.yml:2: ../common/base.yml is outside the build context: pass a folder that holds both files',
  );
});

test('an error shows the lines of each file that has a part in it', async () => {
  const sample = await project({ ...files, 'common/parts/deep.yml': '\nlicence: MIT\n' });
  await expectFailure(
    await docker.tryBuild(sample, { file, target }),
    'common/parts/deep.yml:2: unknown key',
    'licence: MIT',
  );

  await sample.write({
    'common/parts/deep.yml': 'dependencies:\n  build:\n    first-absent:\n',
    'app/near.yml': '\n\n\n\n\ndependencies: {build: {second-absent: }}\n',
  });
  const failed = await buildkitd.tryBuild(sample, await onWorker('almalinux9', 'rpm', { file }));
  await expectFailure(failed, /^common\/parts\/deep.yml:3\n-+\n.*\n.*\n +3 \| >>> +first-absent/m, 'first-absent');
  expect(failed.log).toMatch(/^app\/near.yml:6\n-+\n(.*\n){2} +6 \| >>> .*second-absent/m);
});

test('a forwarded recipe has its fragments merged in', async () => {
  const sample = await project({
    ...files,
    'common/parts/deep.yml': `${files['common/parts/deep.yml']}\ntargets: {mine: {frontend: {image: "${frontend}"}}}`,
  });
  expect(await filesIn((await docker.build(sample, { file, args, target: `mine/${target}` })).out)).toEqual(chosen);
});

test('the outline and the command show flavors and options, and check them all', async () => {
  const sample = await project(files);
  const tinsmith = (...words: string[]) => runCommand(process.cwd(), words, { cwd: sample.dir });
  const call = (name: string) => docker.cli(['build', `--call=${name}`, `--file=${file}`, '.'], { cwd: sample.dir });
  expect((await call('outline')).stdout).toMatch(
    /TINSMITH_FLAVOR +none, or one of lts\nTINSMITH_OPTIONS +docs,-tls +docs; tls: HTTPS support/,
  );
  expect((await tinsmith('targets', file)).stdout).toMatch(
    /\nFLAVORS.*\nlts off\n\nOPTIONS.*\ndocs on\ntls {2}off HTTPS support\n$/,
  );
  const resolved = await tinsmith('resolve', file, '--build-arg=TINSMITH_OPTIONS=all');
  expect(Object.keys(parse(resolved.stdout).sources)).toEqual(['deep', 'near', 'docs', 'tls']);
  expect(await tinsmith('lint', file)).toMatchObject({ status: 0, stderr: '' });
  const tag = await tinsmith('tag', file);

  await sample.write({ 'common/parts/deep.yml': 'vendor: Us\noptions:\n  rare: {enabled: {vendro: a}}' });
  expect((await tinsmith('tag', file)).stdout).toMatch(new RegExp(`^(?!${tag.stdout})\\w{20}\n`));
  const problem = /common\/parts\/deep.yml:3: unknown key "vendro".*\(with TINSMITH_OPTIONS=rare\)/;
  expect(await tinsmith('lint', file)).toMatchObject({ status: 1, stderr: expect.stringMatching(problem) });
  expect((await call('check')).stderr).toMatch(problem);

  await sample.write({ 'app/linked.yml': 'include: [link.yml]' });
  await symlink('../near.yml', `${sample.dir}/app/link.yml`);
  expect((await tinsmith('resolve', 'app/linked.yml')).stdout).toContain('root');
  expect((await tinsmith('resolve', 'app/linked.yml', '--context=app')).stderr).toContain(
    'leads out of the build context',
  );
});
