import { createHash, randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { run } from '../../cli/system/run.ts';
import { dockerImage } from '../harness/images.ts';
import { docker, expectFailure, metadata, project, serve, serveFiles } from '../harness/index.ts';
import { intranet } from '../harness/intranet.ts';
import { toolchainsImage } from '../harness/toolchains.ts';

/** A Debian that knows no repository, so that a build reaches nothing but the test's servers. */
async function isolated(): Promise<Record<string, string>> {
  const image = await dockerImage(
    'isolated',
    `FROM ${await toolchainsImage()}\nRUN rm -f /etc/apt/sources.list /etc/apt/sources.list.d/*`,
  );
  return { 'debian:bookworm': `docker-image://${image}` };
}

/** The files of a flat apt repository. Each package holds `/usr/share/<name>`, with this text. */
async function repository(names: string[], text: string): Promise<Record<string, string | Buffer>> {
  const files: Record<string, string | Buffer> = { Packages: '' };
  for (const name of names) {
    const control = `Package: ${name}\nVersion: 1\nArchitecture: all\nMaintainer: none\nDescription: none\n`;
    const { dir } = await project({ 'root/DEBIAN/control': control, [`root/usr/share/${name}`]: text });
    await run(['dpkg-deb', '-Znone', '--build', 'root', 'built.deb'], { cwd: dir });
    const deb = await readFile(join(dir, 'built.deb'));
    files[`${name}.deb`] = deb;
    files.Packages += `${control}Filename: ${name}.deb\nSize: ${deb.length}\nSHA256: ${createHash('sha256').update(deb).digest('hex')}\n\n`;
  }
  return files;
}

const needs = (address: string, names: string[]) => `
dependencies:
  build: {${names.map((name) => `${name}: `).join(', ')}}
  extra_repos:
    - envs: [build]
      config: {company: {inline: {file: {contents: "deb [trusted=yes] ${address} / # ${randomUUID()}"}}}}
`;

it('gives the proxy and the company CA to all that has a network, and to no cache key or result', async () => {
  const nonce = randomUUID();
  const servers = { 'company.test': await serveFiles({ ...(await repository(['tool'], nonce)), page: nonce }) };
  const fetchPage = 'curl -fsS https://company.test/page';
  const sources = await project({
    'recipe.yml': `${metadata}${needs('https://company.test', ['tool'])}
sources:
  fetched:
    path: /out
    image: {ref: "debian:bookworm", cmd: {steps: [{command: "${fetchPage} >/out/page # ${nonce}"}]}}
  node:
    inline: {dir: {files: {package.json: {contents: '{"scripts": {"postinstall": "node fetch.js"}}'}, fetch.js: {contents: "require('fs').writeFileSync('page', require('child_process').execSync('${fetchPage}'))"}}}}
    generate: [{nodemod: {}}]
build:
  network_mode: sandbox
  steps:
    - command: ${fetchPage} | cat /usr/share/tool fetched/page node/page - >pages # ${nonce}
artifacts:
  binaries: {pages: }
tests:
  - name: online
    steps:
      - {command: "${fetchPage}", stdout: {equals: ${nonce}}}
    files: {/usr/bin/pages: {equals: ${nonce.repeat(4)}}}
`,
  });
  const { proxy, authority } = await intranet(servers);
  const options = { target: 'bookworm/testing/container', contexts: await isolated() };

  const untrusting = await docker.tryBuild(sources, { ...options, args: { HTTPS_PROXY: proxy } });
  expect(untrusting.ok).toBe(false);
  expect(untrusting.log).toMatch(/certificate (problem|verification failed)/i);

  const image = await docker.image(sources, {
    ...options,
    args: { HTTPS_PROXY: proxy },
    secrets: { 'ca-certificates': authority },
  });
  const search =
    'grep -rlF -e "$1" -e "$2" /etc /run /root /tmp /usr/local /usr/share/ca-certificates; env | grep -i -e proxy -e cert; ls /run/tinsmith';
  const traces = await docker.run(image, ['sh', '-c', search, 'sh', authority.split('\n')[4] ?? '', proxy]);
  expect(traces).toMatchObject({ stdout: '', stderr: expect.stringContaining("'/run/tinsmith': No such file") });

  // A proxy that leads nowhere, and another authority: only the cache can build this.
  const other = await intranet({ 'other.test': servers['company.test'] });
  const again = await docker.image(sources, {
    ...options,
    args: { https_proxy: other.proxy },
    secrets: { 'ca-certificates': other.authority },
    expectsCache: true,
  });
  expect((await docker.run(again, ['cat', '/usr/bin/pages'])).stdout).toBe(nonce.repeat(4));
});

it('keeps steps off the network unless the recipe asks for it', async () => {
  const command = `curl -fsS ${await serveFiles({ page: 'text' })}/page`;
  const sources = await project({ 'recipe.yml': `${metadata}build:\n  steps:\n    - command: ${command}\n` });
  const build = await docker.tryBuild(sources, { target: 'bookworm/deb', contexts: await isolated() });
  await expectFailure(build, 'Failed to connect', command);
});

it("puts the build's proxy over a project's .npmrc, unless DALEC_DISABLE_PROXY_CONFIG is set", async () => {
  const asked: string[] = [];
  const proxy = (name: string) =>
    serve((_, response) => {
      asked.push(name);
      response.writeHead(404).end();
    });
  const own = await proxy('project');
  const sources = await project({
    'recipe.yml': `${metadata}sources:\n  src: {context: {}, generate: [{nodemod: {registry: "http://registry.test"}}]}\n`,
    'package.json': '{"dependencies": {"absent": "1.0.0"}}',
    '.npmrc': `proxy=${own}\n`,
  });
  const options = { target: 'bookworm/dsc', contexts: await isolated() };
  const args = { HTTP_PROXY: await proxy('build') };
  await docker.tryBuild(sources, { ...options, args });
  await docker.tryBuild(sources, { ...options, args: { ...args, DALEC_DISABLE_PROXY_CONFIG: '1' } });
  expect([...new Set(asked)]).toEqual(['build', 'project']);
});

it("shares apt's downloads between builds that run at once, and with later ones", async () => {
  const text = randomUUID().repeat(100_000);
  const files = await repository(['common', 'one', 'two', 'three'], text);
  const downloads: string[] = [];
  let release = () => {};
  const together = new Promise<void>((resolve) => {
    release = resolve;
  });
  const address = await serve(async ({ url = '' }, response) => {
    const name = url.split('/').pop() ?? '';
    if (name.endsWith('.deb')) downloads.push(name);
    // Both builds get the package at the same moment, and so store it at the same moment.
    if (downloads.filter((one) => one === 'common.deb').length === 2) release();
    if (name === 'common.deb') await together;
    response.writeHead(files[name] ? 200 : 404).end(files[name]);
  });
  const contexts = await isolated();
  const build = async (...names: string[]) => {
    const step = `build:\n  steps:\n    - command: cd /usr/share && cat ${names.join(' ')} | sha256sum\n`;
    const sources = await project({ 'recipe.yml': metadata + needs(address, names) + step });
    const { log } = await docker.build(sources, { target: 'bookworm/deb', contexts });
    expect(log).toContain(createHash('sha256').update(text.repeat(names.length)).digest('hex'));
  };
  await Promise.all([build('common', 'one'), build('common', 'two')]);
  await build('common', 'one', 'two', 'three');
  expect(downloads.sort()).toEqual(['common.deb', 'common.deb', 'one.deb', 'three.deb', 'two.deb']);
});
