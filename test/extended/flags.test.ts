import { randomUUID } from 'node:crypto';
import { mkdir, readFile } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import { run, tryRun } from '../../cli/system/run.ts';
import { runCommand } from '../harness/command.ts';
import {
  buildkitd,
  dockers,
  emptyBuilder,
  example,
  filesIn,
  metadata,
  project,
  scratchFolder,
} from '../harness/index.ts';

const target = 'debug/sources';

/** A recipe whose source `seen` is what this command prints in Debian. */
const printing = (command: string, more = '') => `sources:
  seen:
    path: /out
    image: {ref: "debian:bookworm", cmd: {${more}steps: [{command: ${JSON.stringify(`{ ${command}; } >/out/text`)}}]}}
`;

describe.each(dockers)('on $name', (docker) => {
  const seen = async (sample, options) =>
    (await filesIn((await docker.build(sample, { target, ...options })).out))['seen/text'];

  test('--add-host, --shm-size, --ulimit and the host name reach a step', async () => {
    const sample = await project({
      'recipe.yml': printing('getent hosts db; df -k --output=size /dev/shm | tail -1; ulimit -n; uname -n'),
    });
    const flags = ['--add-host=db=127.0.0.9', '--shm-size=3m', '--ulimit=nofile=333:444'];
    const text = await seen(sample, { flags, args: { BUILDKIT_SANDBOX_HOSTNAME: 'forge' } });
    expect(text.trim().split(/\s+/)).toEqual(['127.0.0.9', 'db', '3072', '333', 'forge']);
  });

  test('--network=none takes the network from what has one', async () => {
    const sample = await project({ 'recipe.yml': printing(`readlink /proc/self/ns/net # ${randomUUID()}\n:`) });
    const here = await run(['readlink', '/proc/self/ns/net']);
    expect(await seen(sample, {})).toBe(here);
    expect(await seen(sample, { flags: ['--network=none'] })).not.toBe(here);
  });

  test('--no-cache reruns steps, and BUILDKIT_CACHE_MOUNT_NS parts caches', async () => {
    const sample = await project({ 'recipe.yml': printing('cat /proc/sys/kernel/random/uuid') });
    const first = await seen(sample, {});
    expect(await seen(sample, { expectsCache: true })).toBe(first);
    expect(await seen(sample, { flags: ['--no-cache'] })).not.toBe(first);

    const cache = `cache_dirs: {/cache: {key: ${randomUUID()}}}, `;
    const visit = async (name: string, namespace: string) => {
      await sample.write({ 'recipe.yml': printing(`touch /cache/${name}; ls /cache # ${cache}\n:`, cache) });
      return seen(sample, { args: { BUILDKIT_CACHE_MOUNT_NS: namespace } });
    };
    expect([await visit('a', 'one'), await visit('b', 'two'), await visit('c', 'one')]).toEqual([
      'a\n',
      'b\n',
      'a\nc\n',
    ]);
  });

  test('bake passes one target to another as a context', async () => {
    const out = await scratchFolder();
    const targets = {
      assets: { dockerfile: 'assets.Dockerfile' },
      default: {
        dockerfile: 'recipe.yml',
        target,
        contexts: { assets: 'target:assets' },
        output: [`type=local,dest=${out}`],
      },
    };
    const sample = await project({
      'assets.Dockerfile': 'FROM scratch\nCOPY logo /\n',
      logo: 'tin',
      'recipe.yml': 'sources: {static: {context: {name: assets}}}',
      'docker-bake.json': JSON.stringify({ target: targets }),
    });
    const { stderr } = await docker.cli(['buildx', 'bake', `--allow=fs.write=${out}`], { cwd: sample.dir });
    expect(await filesIn(out), stderr).toEqual({ 'static/logo': 'tin' });
  });

  describe('--call', () => {
    const call = async (request: string, recipe: string, ...flags: string[]) => {
      const { dir } = await project({ 'recipe.yml': recipe });
      const { status, stdout, stderr } = await docker.cli([
        'build',
        `--call=${request}`,
        `--file=${dir}/recipe.yml`,
        ...flags,
        dir,
      ]);
      return { status, text: stdout + stderr };
    };

    test('outline lists the arguments and the credentials of a target', async () => {
      const recipe = `${metadata}args: {FLAVOUR: mild}
sources: {src: {git: {url: "git@example.org:a.git", commit: ${'a'.repeat(40)}, auth: {ssh: deploy}}}}
package_config: {signer: {gpg: {secret: release-key}}}
`;
      const { text } = await call('outline', recipe, '--target=bookworm/deb');
      expect(text).toMatch(/^DESCRIPTION: A sample$/m);
      expect(text).toMatch(/^FLAVOUR +mild/m);
      expect(text).toMatch(/^release-key/m);
      expect(text).toMatch(/^deploy +true/m);
      expect(text).not.toContain('install tools');
    });

    test('check passes a good recipe, and marks the line of a bad one', async () => {
      expect((await call('check', metadata, '--target=bookworm/deb')).status).toBe(0);
      const bad = await call('check', metadata.replace('1.0.0', 'one'), '--target=bookworm/deb');
      expect(bad.status).toBe(1);
      expect(bad.text).toMatch(/"one" is no deb version.*>>> version: one/s);
      expect((await call('check', `${metadata}test: []`)).text).toContain('did you mean "tests"?');
    });
  });
});

test('--pull asks the registry for an image that the engine has', async () => {
  const sample = await project({
    'recipe.yml': 'sources: {base: {image: {ref: "debian:bookworm"}, path: /etc/debian_version}}',
  });
  const options = { target, flags: ['--opt=image-resolve-mode=pull'] };
  expect(await filesIn((await buildkitd.build(sample, options)).out)).toHaveProperty(['base/debian_version']);
  const { out } = await buildkitd.build(sample, { ...options, target: 'debug/llb/debug/sources' });
  expect(await readFile(`${out}/llb.pb`, 'latin1')).toMatch(/image\.resolvemode..pull/s);
});

test('an option that cannot apply draws a warning', async () => {
  const sample = await project({ 'recipe.yml': 'sources: {a: {inline: {file: }}}' });
  const { log } = await buildkitd.build(sample, { target, flags: ['--opt=label:a=b', '--opt=memory=1000000'] });
  expect(log).toContain('WARN: --label has no effect on debug/sources');
  expect(log).toContain('WARN: a memory limit has no effect');
});

/** The number of an exported cache's records on which no other depends. */
async function endsOf(cache: string): Promise<number> {
  const json = async (path: string) => JSON.parse(await readFile(`${cache}/${path}`, 'utf8'));
  const blob = ({ digest }) => json(`blobs/${digest.replace(':', '/')}`);
  const { records } = await blob((await blob((await json('index.json')).manifests[0])).config);
  return records.length - new Set(records.flatMap(({ inputs = [] }) => inputs.flat().map(({ link }) => link))).size;
}

test('an empty builder that imports the cache reruns nothing', async () => {
  const hello = await example('hello');
  const cache = await scratchFolder();
  // As in CI. A builder that has seen other builds may export records of those too, each of which is a further end.
  const first = await (await emptyBuilder()).build(hello, {
    target: 'bookworm/deb',
    flags: [`--export-cache=type=local,dest=${cache},compression=uncompressed`],
  });
  // With a second end, BuildKit would miss in one import of three.
  expect(await endsOf(cache)).toBe(1);
  const second = await (await emptyBuilder()).build(hello, {
    target: 'bookworm/deb',
    flags: [`--import-cache=type=local,src=${cache}`],
  });
  expect(second.cached).toEqual(expect.arrayContaining(['[step 1/1] make -C src', '[test] greets']));
  expect(second.ran.filter((name) => /^\[(step|test|bookworm)|^(stage|scan|pack)|archive|dsc/.test(name))).toEqual([]);
  expect(await filesIn(second.out)).toEqual(await filesIn(first.out));
});

test('a cache with "mode=min" holds the file list, so that the audit need not build anything', async () => {
  const cache = await scratchFolder();
  const name = randomUUID();
  const sample = await project({
    'recipe.yml': `${metadata}sources: {${name}: {inline: {file: }}}\nartifacts: {docs: {${name}: }}`,
  });
  await buildkitd.build(sample, {
    target: 'bookworm/deb',
    flags: [`--export-cache=type=local,dest=${cache},compression=uncompressed`],
  });
  const found = await tryRun(['grep', '-rl', `{"name":"${name}"[^}]*"origin":`, cache]);
  expect(found.stdout).toContain('/blobs/');
});

test('tinsmith tag changes with the recipe and its sources, and with nothing else', async () => {
  const recipe = `${metadata}args: {A: 1}\nsources: {src: {context: {}, path: src, excludes: ["*.log"]}}\n`;
  const sample = await project({ 'recipe.yml': recipe, 'src/main.c': 'one', '.dockerignore': '**/*.o' });
  const tag = async (...flags: string[]) =>
    (await runCommand(process.cwd(), ['tag', `${sample.dir}/recipe.yml`, ...flags])).stdout;
  const first = await tag();
  expect(first).toMatch(/^[0-9a-f]{20}\n$/);

  await mkdir(`${sample.dir}/src/empty`);
  await sample.write({
    'recipe.yml': `${recipe}# a comment\n`,
    'src/main.c': 'one',
    'src/a.log': '',
    'src/deep/a.o': '',
    README: '',
  });
  expect(await tag()).toBe(first);

  const tags = [first, await tag('--build-arg=TINSMITH_SKIP_TAGS=check')];
  for (const edit of [
    { 'src/main.c': 'two' },
    { 'src/main.c': { contents: 'two', mode: 0o755 } },
    { 'src/new': '' },
    { 'recipe.yml': `${recipe}revision: $A` },
  ]) {
    await sample.write(edit);
    tags.push(await tag());
  }
  expect(new Set([...tags, await tag('--build-arg=A=2')]).size).toBe(7);
});
