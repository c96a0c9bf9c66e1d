// The engine itself is cut off: it is started again in a network namespace that has nothing.
import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { onTestFinished, test } from 'vitest';
import { type Daemon, leaseDaemon } from '../../cli/engine/daemon.ts';
import { debianDocker } from '../../cli/engine/docker.ts';
import { run } from '../../cli/system/run.ts';
import { noRegistries, registryAddress } from '../harness/daemons.ts';
import { dockerEngine } from '../harness/docker.ts';
import { shareWithAll } from '../harness/images.ts';
import { commit, expectFailure, frontend, metadata, project, serveFiles, serveGit } from '../harness/index.ts';
import { relock } from '../harness/locks.ts';

function cutOff(daemon: Daemon): Daemon {
  return {
    ...daemon,
    async prepare() {
      const { argv, env } = await daemon.prepare();
      return { argv: ['unshare', '--net', ...argv], env };
    },
  };
}

test('with a lock and a warm cache, an edited recipe builds without a network', async () => {
  const folder = `engines/test-${randomUUID().slice(0, 8)}`;
  const daemon = debianDocker({ name: 'a new Docker', folder, suite: 'forky', store: 'containerd', env: noRegistries });
  let lease = await leaseDaemon(daemon);
  onTestFinished(async () => {
    await lease.release();
    await rm(daemon.folder, { recursive: true, force: true });
  });
  for (const image of ['debian:bookworm', frontend]) await shareWithAll(image, daemon);
  const engine = dockerEngine(daemon, await daemon.shellEnv());

  const upstream = await project({ said: 'cloned' });
  await commit(upstream, 'light');
  await run(['git', '-c', 'user.name=T', '-c', 'user.email=t@example.org', 'tag', '-am', 'release', 'v1'], {
    cwd: upstream.dir,
  });
  const [git, site] = [await serveGit(upstream), await serveFiles({ file: 'downloaded' })];
  const image = `${await registryAddress()}/library/debian:bookworm`;
  const recipeWith = (word: string) => `${metadata}sources:
  branch: {git: {url: "${git}", commit: main}}
  tag: {git: {url: "${git}", commit: v1, keepGitDir: true}}
  file: {http: {url: "${site}/file"}}
  image: {image: {ref: "${image}"}, path: /etc/debian_version}
  built: {build: {inline: "FROM ${image}"}, path: /etc/issue}
dependencies: {build: {tree: }, runtime: {ed: }}
build: {steps: [command: "tree >/dev/null && (cat branch/said tag/said file; echo ${word}) >seen"]}
artifacts: {data_dirs: {seen: }}
tests: [{name: seen, files: {/usr/share/seen: {equals: "clonedcloneddownloaded${word}\\n"}}}]
`;
  const sample = await project({ 'recipe.yml': recipeWith('first') });
  const options = { target: 'bookworm/deb', args: { TINSMITH_LOCK: 'require' } };
  await relock(sample, options, engine);
  await engine.build(sample, options);

  await lease.release();
  lease = await leaseDaemon(cutOff(daemon));
  await sample.write({ 'recipe.yml': recipeWith('second') });
  await engine.build(sample, { ...options, mustRun: ['[bookworm] install the package'] });
  const unlocked = await engine.tryBuild(sample, { ...options, args: { TINSMITH_LOCK: 'ignore' } });
  await expectFailure(unlocked, /unreachable|connect/i, '127.0.0.1');
});
