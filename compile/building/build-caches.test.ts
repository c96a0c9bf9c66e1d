import { expect, test } from 'vitest';
import { image, marshal } from '../../llb/index.ts';
import { parseDocument, readRecipe } from '../../spec/index.ts';
import { distroNamed } from '../formats/index.ts';
import type { Build } from '../model/build.ts';
import { buildCaches } from './build-caches.ts';

const platform = { os: 'linux', architecture: 'arm64' };

/** `found` is what the engine answers when asked whether the worker has sccache. */
function cachesOf(caches: string, { rest = '', found = undefined as Uint8Array | undefined } = {}) {
  const text = `build: {steps: [{command: make}], caches: [${caches}]}\n${rest}`;
  const recipe = readRecipe(parseDocument('recipe.yml', Buffer.from(text)));
  const build = {
    recipe,
    key: 'jammy',
    distro: distroNamed('jammy'),
    manager: distroNamed('jammy').manager,
    platform,
    options: { args: {} },
    host: { read: async () => found },
  };
  return buildCaches(build as unknown as Build, image('worker'));
}

test('a folder has its sharing mode, and a name of its distro and platform unless it opts out', async () => {
  const { mounts } = await cachesOf(
    'dir: {dest: /a, sharing: locked}, dir: {dest: /b/, key: k, sharing: private, no_auto_namespace: true}',
  );
  expect(mounts).toEqual({
    '/a': { type: 'cache', id: 'jammy-linux/arm64-/a', sharing: 'locked' },
    '/b': { type: 'cache', id: 'k', sharing: 'private' },
  });
});

test('two caches cannot have one path', async () => {
  await expect(cachesOf('dir: {dest: /a}, dir: {dest: /a/}')).rejects.toThrow('recipe.yml:1: two caches are at /a');
});

test.each([
  ['', 'dependencies: {build: {golang: }}', ['']],
  ['', 'dependencies: {build: {msft-golang: }}', ['']],
  ['', 'sources: {a: {context: {}, generate: [gomod: {}]}}', ['']],
  ['', 'dependencies: {build: {gcc: }}', []],
  ['gobuild: {scope: own}', 'dependencies: {build: {golang: }}', ['-own']],
  ['gobuild: {disabled: true}', 'dependencies: {build: {golang: }}', []],
])("Go's cache with [%s] and %s", async (caches, rest, scopes) => {
  const { mounts, setup } = await cachesOf(caches, { rest });
  expect(Object.values(mounts)).toMatchObject(
    scopes.map((scope) => ({ id: `jammy-linux/arm64-tinsmith-gobuild${scope}` })),
  );
  expect(setup).toHaveLength(scopes.length);
});

test('sccache is downloaded, by its digest, only where neither the distro nor the worker has it', async () => {
  const tool = async (found?: Uint8Array) =>
    (await cachesOf('rustsccache: {}', { found })).mounts['/run/tinsmith/sccache'];
  expect(await tool(new Uint8Array())).toBeUndefined();
  const mount = await tool();
  const graph = mount?.type === 'bind' && Buffer.from(marshal(mount.from, { platform }).bytes).toString();
  expect(graph).toMatch(/aarch64-unknown-linux-musl\.tar\.gz.*sha256:d6a1ce4a/s);
});
