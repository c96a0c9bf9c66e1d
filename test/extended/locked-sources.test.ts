import { randomUUID } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { run } from '../../cli/system/run.ts';
import { registryAddress } from '../harness/daemons.ts';
import {
  commit,
  docker,
  engines,
  expectFailure,
  filesIn,
  metadata,
  project,
  serveFiles,
  serveGit,
} from '../harness/index.ts';
import { relock } from '../harness/locks.ts';

const options = { target: 'debug/sources', args: { TINSMITH_LOCK: 'require' } };

/** Makes the tag stand for an image whose file `said` has this text. */
async function push(tag: string, said: string): Promise<void> {
  const files = await project({ Dockerfile: 'FROM scratch\nCOPY said /', said });
  const built = await docker.image(files, { file: 'Dockerfile', flags: ['--provenance=false'] });
  const script = 'docker tag "$0" "$1"; docker push --quiet "$1"; docker rmi "$1"';
  await run(['sh', '-ec', script, built, tag], { env: docker.env });
}

describe.each(engines)('on $name', (engine) => {
  test('a branch, a tag and the images of a source and of a Dockerfile stay until the lock is refreshed', async () => {
    const upstream = await project({ said: 'old' });
    const first = await commit(upstream, 'v1');
    const [url, image] = [await serveGit(upstream), `${await registryAddress()}/moving:${randomUUID()}`];
    await push(image, 'old');
    const sample = await project({
      'recipe.yml': `${metadata}sources:
  branch: {git: {url: "${url}", commit: main}}
  tag: {git: {url: "${url}", commit: v1}}
  image: {image: {ref: "${image}"}}
  built: {build: {source: {inline: {file: {contents: "FROM ${image}"}}}}}
`,
    });
    const lock = await relock(sample, options, engine);
    expect(lock).toContain(`git ${url} main commit:${first}`);

    await upstream.write({ said: 'new' });
    await commit(upstream, 'v2');
    await run(['git', 'tag', '--force', 'v1'], { cwd: upstream.dir });
    await push(image, 'new');
    const said = async (more = {}) =>
      Object.values(await filesIn((await engine.build(sample, { ...options, ...more })).out));
    expect(await said({ flags: engine === engines.at(-1) ? [] : ['--pull'] })).toEqual(['old', 'old', 'old', 'old']);
    await relock(sample, options, engine);
    expect(await said()).toEqual(['new', 'new', 'new', 'new']);
  });

  test('a clone that keeps .git still has the name of its tag or branch, wherever the branch has moved', async () => {
    const upstream = await project();
    await commit(upstream, 'light');
    const git = (...args: string[]) =>
      run(['git', '-c', 'user.name=T', '-c', 'user.email=t@example.org', ...args], { cwd: upstream.dir });
    await commit(upstream, 'second');
    await git('tag', '--annotate', '--message=release', 'v2');
    await commit(upstream, 'third');
    const names = ['light', 'v2', 'main'];
    const sources = names.map(
      async (name) => `  ${name}: {git: {url: "${await serveGit(upstream)}", commit: ${name}, keepGitDir: true}}\n`,
    );
    const sample = await project({ 'recipe.yml': `${metadata}sources:\n${(await Promise.all(sources)).join('')}` });
    await relock(sample, options, engine);
    await commit(upstream, 'fourth');

    const { out } = await engine.build(sample, options);
    const described = names.map((name) =>
      run(['git', 'describe', ...(name === 'v2' ? [] : ['--tags'])], { cwd: `${out}/${name}` }),
    );
    expect(await Promise.all(described)).toEqual(names.map((name) => `${name}\n`));
  });

  test('a download without a digest gets one, and its token stays out', async () => {
    const served = { 'file?token=opensesame': randomUUID() };
    const address = await serveFiles(served);
    const recipe = `${metadata}sources:\n  file: {http: {url: "${address}/file?token=opensesame"}}\n`;
    const sample = await project({ 'recipe.yml': recipe });
    const lock = await relock(sample, options, engine);
    expect(lock).not.toContain('opensesame');
    expect(await filesIn((await engine.build(sample, options)).out)).toEqual({ file: served['file?token=opensesame'] });

    await sample.write({ 'recipe.yml.lock': lock.replace(/sha256:\w+/, `sha256:${'0'.repeat(64)}`) });
    await expectFailure(await engine.tryBuild(sample, options), /digest mismatch.*tinsmith lock/s, 'file: {http');
    await sample.write({ 'recipe.yml.lock': lock, 'recipe.yml': recipe.replace('/file', '/other') });
    await expectFailure(await engine.tryBuild(sample, options), 'no longer fits the recipe', 'file: {http');
  });
});
