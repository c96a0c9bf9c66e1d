import { readFile } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import {
  arm64Base,
  buildkitd,
  docker,
  engines,
  expectFailure,
  project,
  scratchFolder,
  serveFiles,
} from '../harness/index.ts';

const variant = (more: string) => project({ 'recipe.yml': `variants:\n  test:\n    base: debian:bookworm\n${more}` });

describe.each(engines)('on $name', (engine) => {
  test("an image's history names its steps, and not their variables", async () => {
    const files = await variant(`    builders:
      - custom: {command: "echo one >a", env: {TOKEN: s3cr3t}}
      - custom: {command: head -c 3000000 /dev/zero >b, name: large}
    copies: [local]
`);
    const image = await engine.image(files);
    const { stdout } = await engine.store.cli(['history', '--no-trunc', '--format={{.CreatedBy}} {{.Size}}', image]);
    expect(stdout).not.toMatch(/s3cr3t|step\.sh/);
    expect(stdout).toMatch(/^\[test\] copy .*\n\[test\] large 3(\.\d+)?MB\n\[test\] echo one >a /m);
  });
});

test("rewriting the times leaves the base's layers and history", async () => {
  const files = await variant('    copies: [local]\n');
  const exported = async (more: string) => {
    const dest = await scratchFolder();
    const flags = [`--output=type=oci,tar=false,dest=${dest}${more}`];
    await buildkitd.build(files, { flags, args: { SOURCE_DATE_EPOCH: '1700000000' } });
    const json = async (path: string) => JSON.parse(await readFile(`${dest}/${path}`, 'utf8'));
    const blob = ({ digest }) => json(`blobs/${digest.replace(':', '/')}`);
    const { layers, config } = await blob((await json('index.json')).manifests[0]);
    return { layer: layers[0].digest, created: (await blob(config)).history[0].created };
  };
  const rewritten = await exported(',rewrite-timestamp=true');
  expect(rewritten).toEqual(await exported(''));
  expect(Date.parse(rewritten.created)).toBeGreaterThan(1_700_000_000_000);
});

test("a variant's base must be of its platform", async () => {
  const contexts = { 'debian:bookworm': `docker-image://${await arm64Base()}` };
  const built = await buildkitd.tryBuild(await variant(''), { contexts });
  await expectFailure(
    built,
    'debian:bookworm is an image for arm64, and this build needs one for linux/amd64',
    'base:',
  );
});

test("a download's progress line has no query", async () => {
  const url = await serveFiles({ 'a.txt': 'text' });
  const files = await project({ 'recipe.yml': `sources: {a: {http: {url: "${url}/a.txt?token=s3cr3t"}}}` });
  const { log } = await docker.tryBuild(files, { target: 'debug/sources' });
  expect(log).toContain(`=> download ${url}/a.txt\n`);
});
