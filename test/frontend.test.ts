import { readFile } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import { run } from '../cli/system/run.ts';
import {
  buildkitd,
  commit,
  docker,
  dockers,
  engines,
  expectFailure,
  filesIn,
  frontend,
  metadata,
  project,
  scratchFolder,
  serve,
  serveFiles,
  serveGit,
} from './harness/index.ts';

const target = 'debug/sources';
const everything = 'sources:\n  src: {context: {}, excludes: ["*.yml", "*ignore"]}\n';

describe.each(dockers)('on $name, the recipe and its context', (docker) => {
  const fromAddress = async (address: string, flags: string[], stdin?: string | Buffer) => {
    const out = await scratchFolder();
    const { status, stderr } = await docker.cli(['build', `--target=${target}`, `--output=${out}`, ...flags, address], {
      stdin,
    });
    expect(status, stderr).toBe(0);
    return filesIn(out);
  };

  test('come from git, a URL or standard input', async () => {
    const sample = await project({ 'sub/recipe.yml': everything, 'sub/file': 'one' });
    await commit(sample, 'v1');
    const expected = { 'src/file': 'one' };
    expect(await fromAddress(`${await serveGit(sample)}#v1:sub`, ['--file=recipe.yml'])).toEqual(expected);

    const archive = `${await scratchFolder()}/context.tgz`;
    await run(['tar', '-czf', archive, '-C', `${sample.dir}/sub`, '.']);
    const alone = `# syntax=${frontend}\nsources: {note: {inline: {file: {contents: alone}}}}\n`;
    const server = await serveFiles({ 'context.tgz': await readFile(archive), 'alone.yml': alone });
    expect(await fromAddress(`${server}/context.tgz`, ['--file=recipe.yml'])).toEqual(expected);
    expect(await fromAddress(`${server}/alone.yml`, [])).toEqual({ note: 'alone' });

    expect(await fromAddress('-', ['--file=recipe.yml'], await readFile(archive))).toEqual(expected);
    expect(await fromAddress('-', [], alone)).toEqual({ note: 'alone' });
    expect(
      await fromAddress(`${sample.dir}/sub`, ['--file=-'], await readFile(`${sample.dir}/sub/recipe.yml`)),
    ).toEqual(expected);
  });

  test("obey .dockerignore, or the recipe's own ignore file in its place", async () => {
    const sample = await project({
      'recipe.yml': everything,
      '.dockerignore': '# why\n/*.log\n!kept.log\n',
      'a.log': '',
      'kept.log': '',
      b: '',
    });
    expect(Object.keys(await filesIn((await docker.build(sample, { target })).out)).sort()).toEqual([
      'src/b',
      'src/kept.log',
    ]);
    await sample.write({ 'recipe.yml.dockerignore': 'b\n' });
    expect(Object.keys(await filesIn((await docker.build(sample, { target })).out)).sort()).toEqual([
      'src/a.log',
      'src/kept.log',
    ]);
  });
});

describe('the recipe and its context', () => {
  test('take build arguments and named contexts of every kind', async () => {
    const other = await project({ file: 'other', ignored: '', '.dockerignore': 'ignored\n.*' });
    await commit(other, 'v1');
    const layout = await scratchFolder();
    const tiny = await project({ Dockerfile: 'FROM scratch\nCOPY file /\n', file: 'layout' });
    await buildkitd.buildctl([
      'build',
      '--frontend=dockerfile.v0',
      `--local=context=${tiny.dir}`,
      `--local=dockerfile=${tiny.dir}`,
      `--output=type=oci,tar=false,dest=${layout}`,
    ]);
    const sample = await project({
      'recipe.yml': `args: {NAME: unset, TARGETARCH: }
sources:
  \${NAME}-\${TARGETARCH}: {context: {name: folder}}
  git: {context: {name: repository}, includes: [file]}
  image: {context: {name: picture}, path: /etc/debian_version}
  layout: {context: {name: layout}}
`,
    });
    const [{ digest }] = JSON.parse(await readFile(`${layout}/index.json`, 'utf8')).manifests;
    const flags = [`--oci-layout=store=${layout}`];
    const contexts = {
      folder: other,
      repository: await serveGit(other),
      picture: 'docker-image://debian:bookworm',
      layout: `oci-layout://store@${digest}`,
    };
    expect(
      await filesIn((await buildkitd.build(sample, { target, args: { NAME: 'local' }, contexts, flags })).out),
    ).toEqual({
      'local-amd64/file': 'other',
      'git/file': 'other',
      'image/debian_version': expect.stringMatching(/^12\./),
      'layout/file': 'layout',
    });
    await expectFailure(await docker.tryBuild(sample, { target }), /pass --build-context \w+=/, 'context: {name: ');
  });
});

describe.each(engines)('errors on $name', (engine) => {
  test('of a recipe are all reported, at their lines', async () => {
    const sample = await project({ 'recipe.yml': `${metadata}artifact: {}\nrevision: \${NOPE}\n` });
    const build = await engine.tryBuild(sample, { target: 'bookworm/deb' });
    await expectFailure(
      build,
      'recipe.yml:7: unknown key "artifact" in the recipe: did you mean "artifacts"?',
      'artifact: {}',
    );
    await expectFailure(build, 'recipe.yml:8: "revision": the argument NOPE is not declared', 'revision: ${NOPE}');
  });

  test('of a step mark that step, however long the recipe is', async () => {
    const padding = `# ${'x'.repeat(100)}\n`.repeat(3000);
    const sample = await project({
      'recipe.yml': `${metadata}build:\n  steps:\n    - command: "true"\n    - command: |\n        (exit 7)\n        echo unreached\n${padding}`,
    });
    const build = await engine.tryBuild(sample, { target: 'bookworm/deb' });
    await expectFailure(build, 'recipe.yml:10: [step 2/2] (exit 7) … failed with exit code 7', '(exit 7)');
    expect(build.log).not.toMatch(/^unreached|>>> .*"true"/m);
  });
});

describe('targets', () => {
  test('that are unknown draw the choices', async () => {
    const sample = await project({ 'recipe.yml': metadata });
    expect((await docker.tryBuild(sample, { target: 'bookworm/dep' })).log).toContain(
      'unknown target "bookworm/dep": did you mean "bookworm/deb"?',
    );
  });

  test('are listed by --call targets', async () => {
    const sample = await project({ 'recipe.yml': metadata });
    const { stdout } = await docker.cli(['build', '--call=targets', `--file=${sample.dir}/recipe.yml`, sample.dir]);
    expect(stdout).toMatch(/^bookworm\/deb +Debian 12: /m);
  });
});

test('a step has no network unless the recipe asks, and then the one that the client forces', async () => {
  let requests = 0;
  const { port } = new URL(await serve((_, response) => response.end(String(++requests))));
  const sample = await project({
    'recipe.yml': `${metadata}args: {MODE: }
build:
  network_mode: \${MODE}
  steps:
    - command: bash -c 'exec 3<>/dev/tcp/127.0.0.1/${port} && printf "GET / HTTP/1.0\\r\\n\\r\\n" >&3 && cat <&3'
`,
  });
  await expectFailure(
    await docker.tryBuild(sample, { target: 'bookworm/deb' }),
    /Connection refused|unreachable/,
    '/dev/tcp',
  );
  expect(requests).toBe(0);
  await docker.build(sample, { target: 'bookworm/deb', args: { MODE: 'sandbox' } });
  expect(requests).toBe(1);
});
