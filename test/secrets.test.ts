import { createHash, generateKeyPairSync, randomUUID } from 'node:crypto';
import { readdir } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import { run } from '../cli/system/run.ts';
import { onWorker } from './harness/formats.ts';
import { docker, expectFailure, filesIn, metadata, project, serve } from './harness/index.ts';

const key = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });
const token = `t0ken-${randomUUID()}`;
const fromContext = `${metadata}sources:\n  src: {context: {}, excludes: [recipe.yml]}\n`;
const notes = `${fromContext}artifacts: {docs: {src/NOTES: }}\n`;
const deb = (more) => onWorker('bookworm', 'deb', more);

describe('a source package', () => {
  test('has neither .git nor ignored credentials, and a key only if it is allowed', async () => {
    const sample = await project({
      'recipe.yml': notes,
      NOTES: 'notes',
      '.git/config': `[http]\n\textraheader = AUTHORIZATION: basic ${token}\n`,
      '.gitignore': '.env\nmade.h\n',
      '.env': `PASSWORD=${token}\n`,
      'made.h': '',
      'testdata/server.pem': key,
    });
    const message =
      /testdata\/server.pem holds a private key, and would be published in the source package.*"secret-file:src\/testdata\/server.pem".*\[secret-file\]/;
    await expectFailure(await docker.tryBuild(sample, await deb()), message, 'src:');

    await sample.write({ 'recipe.yml': `${notes}allow: ["secret-file:src/testdata/**"]\n` });
    const { out } = await docker.build(sample, await deb());
    const listed = await run(['tar', '-tf', `${out}/sample_1.0.0.orig.tar.gz`]);
    expect(listed.match(/(?<=^sample-1\.0\.0\/).*[^/\n]$/gm)).toEqual([
      '.gitignore',
      'NOTES',
      'made.h',
      'testdata/server.pem',
    ]);
  });

  test('never has a build secret, whatever is allowed, and whatever is cached', async () => {
    const signed = `${notes}allow: [secret-file]\ntargets: {apk: {package_config: {signer: {rsa: {secret: signing, name: a}}}}}`;
    const sample = await project({ 'recipe.yml': signed, NOTES: 'notes', 'key.pem': key });
    await docker.build(sample, await deb({ secrets: { signing: 'another key' } }));
    const build = await docker.tryBuild(sample, await deb({ secrets: { signing: key } }));
    await expectFailure(build, 'src/key.pem holds the build secret "signing"', 'src:');
  });

  test('has no argument that is plainly a secret, and is not made with "source: false"', async () => {
    const recipe = `${notes}args: {API_TOKEN: }\nbuild:\n  env:\n    TOKEN: \${API_TOKEN}\n  steps: [{command: test -n "$TOKEN"}]\n`;
    const sample = await project({ 'recipe.yml': recipe, NOTES: 'notes', 'unused.pem': key });
    const options = await deb({ args: { API_TOKEN: token } });
    await expectFailure(
      await docker.tryBuild(sample, options),
      /API_TOKEN is plainly a secret.*"secrets:/,
      'TOKEN: ${API',
    );

    await sample.write({ 'recipe.yml': `${recipe}package_config: {source: false}` });
    expect(await readdir((await docker.build(sample, options)).out)).toEqual([expect.stringMatching(/\.deb$/)]);
    await expectFailure(
      await docker.tryBuild(sample, await onWorker('bookworm', 'dsc')),
      'makes no source package',
      'source: false',
    );
  });

  test.each([
    ['MIT', '', true],
    ['Proprietary', '', false],
    ['Proprietary', 'package_config: {source: true}', true],
  ])('under the licence %s with %j is in a repository: %s', async (licence, more, isThere) => {
    const sample = await project({ 'recipe.yml': notes.replace('MIT', licence) + more, NOTES: 'notes' });
    const { out } = await docker.build(sample, await onWorker('bookworm', 'repo'));
    const files = await filesIn(out);
    expect([Object.keys(files).some((name) => /\.(dsc|orig.*)$/.test(name)), files.Sources !== '']).toEqual([
      isThere,
      isThere,
    ]);
  });
});

describe('a package', () => {
  test('has no key of the context, under another name either', async () => {
    const steps = 'build: {steps: [{command: "{ echo certificate; cat src/id; } >both.pem"}]}';
    const sample = await project({
      'recipe.yml': `${fromContext}${steps}\nartifacts: {configFiles: {both.pem: }}`,
      id: key,
    });
    const build = await docker.tryBuild(sample, await onWorker('bookworm', 'container'));
    await expectFailure(
      build,
      'id holds a private key, and would be published in the package as /etc/both.pem',
      'src:',
    );
  });

  test('has no secret that a step wrote down, and the log does not show it', async () => {
    const step = `{command: 'set -x; echo "token=$TOKEN" >app; gzip app', secrets: [{id: token, env: TOKEN}]}`;
    const sample = await project({
      'recipe.yml': `${metadata}build: {steps: [${step}]}\nartifacts: {docs: {app.gz: }}`,
    });
    const build = await docker.tryBuild(
      sample,
      await deb({ secrets: { token }, args: { BUILDKIT_SANDBOX_HOSTNAME: randomUUID() } }),
    );
    await expectFailure(
      build,
      /app.gz holds the build secret "token", and would be published in the package/,
      'artifacts',
    );
    expect([build.log.includes('echo token=***'), build.log.includes(token)]).toEqual([true, false]);
  });
});

describe('a variant', () => {
  const variant = (keys) => `version: v4\nbase: debian:bookworm\nvariants:\n  app:\n${keys}`;

  test('no layer of an image has a login, although a later one removes it', async () => {
    const builder = (files) => variant(`    builder: {requirements: [${files}], command: rm -f .npmrc}`);
    const sample = await project({ 'recipe.yml': builder('.npmrc'), '.npmrc': `_authToken=${token}\n`, 'a.js': '' });
    const message = '.npmrc holds a stored login, and would be published in the image as /srv/app/.npmrc';
    await expectFailure(await docker.tryBuild(sample, { target: 'app' }), message, 'requirements');
    await sample.write({ 'recipe.yml': variant('    copies: [{from: local, exclude: [.npmrc]}]') });
    await docker.image(sample, { target: 'app' });
  });
});

describe('a source', () => {
  test.each([
    ['token', token],
    ['header', `Bearer ${token}`],
  ])('a download sends its %s', async (kind, secret) => {
    const text = randomUUID();
    const address = await serve(({ headers }, response) =>
      response.writeHead(headers.authorization === `Bearer ${token}` ? 200 : 401).end(text),
    );
    const digest = `sha256:${createHash('sha256').update(text).digest('hex')}`;
    const recipe = `${metadata}sources:\n  file: {http: {url: "${address}/file", digest: "${digest}", auth: {${kind}: login}}}`;
    const sample = await project({ 'recipe.yml': recipe });
    const options = await onWorker('debug', 'sources', { flags: ['--network=host'] });
    await expectFailure(await docker.tryBuild(sample, options), '--secret id=login', 'file:');
    const { out, log } = await docker.build(sample, { ...options, secrets: { login: secret } });
    expect([await filesIn(out), log.includes(token)]).toEqual([{ file: text }, false]);
  });
});

test('the provenance gets no token of an address', async () => {
  const recipe = `${metadata}sources:\n  NOTES: {http: {url: "http://127.0.0.1:1/NOTES?token=${token}"}}\nartifacts: {docs: {NOTES: }}`;
  const building = docker.image(await project({ 'recipe.yml': recipe }), await onWorker('bookworm', 'container'));
  await expect(building).rejects.toThrow(/recipe.yml:8: this address holds a token.*auth/);
});
