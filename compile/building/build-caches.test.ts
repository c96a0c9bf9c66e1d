import { expect, test } from 'vitest';
import { image, marshal, run } from '../../llb/index.ts';
import { parseDocument, readRecipe } from '../../spec/index.ts';
import { distroNamed } from '../formats/index.ts';
import type { Build } from '../model/build.ts';
import { buildCaches } from './build-caches.ts';
import { exportedCachesOf, unexported } from './exported-caches.ts';

const platform = { os: 'linux', architecture: 'arm64' };

/** `found` is what the engine answers when asked whether the worker has sccache. */
function cachesOf(
  caches: string,
  { rest = '', architecture = 'arm64', args = {}, found = undefined as Uint8Array | undefined } = {},
) {
  const text = `build: {steps: [{command: make}], caches: [ccache: {disabled: true}, ${caches}]}\n${rest}`;
  const recipe = readRecipe(parseDocument('recipe.yml', Buffer.from(text)));
  const build = {
    recipe,
    key: 'jammy',
    distro: distroNamed('jammy'),
    manager: distroNamed('jammy').manager,
    platform: { ...platform, architecture },
    options: { args },
    host: { supports: () => true, read: async () => found },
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

test("only the compilers' caches are exported, each under the name of its recipe", async () => {
  const caches = 'gobuild: {}, rustsccache: {scope: own}, bazel: {}, dir: {dest: /a}';
  const mountsWith = async (args) => (await cachesOf(caches, { rest: 'name: app', args })).mounts;
  const exported = (mounts) => exportedCachesOf(run(image('worker'), { args: ['make'], mounts }).root.output.vertex);
  const [plain, mounts] = [await mountsWith({}), await mountsWith({ TINSMITH_EXPORT_CACHES: '1' })];
  expect(exported(plain)).toEqual([]);
  expect(exported(mounts)).toEqual([
    'exported:app:jammy-linux/arm64-tinsmith-gopackages',
    'exported:app:jammy-linux/arm64-tinsmith-sccache-own',
  ]);
  expect(unexported(mounts)).toEqual(plain);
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
    scopes.map((scope) => ({ id: `jammy-linux/arm64-tinsmith-gopackages${scope}` })),
  );
  expect(setup).toHaveLength(scopes.length);
});

test("sccache is downloaded, by the digest of its platform's release, only where the distro and the worker lack it", async () => {
  const digestOf = async (options) => {
    const [mount] = Object.values((await cachesOf('rustsccache: {}', options)).mounts).filter(
      ({ type }) => type === 'bind',
    );
    const ops = mount?.type === 'bind' ? [...marshal(mount.from, { platform }).ops.values()] : [];
    return ops.flatMap(({ vertices: [{ body }] }) => JSON.stringify(body).match(/sha256:\w{64}/) ?? []);
  };
  expect(await digestOf({ found: new Uint8Array() })).toEqual([]);
  const digests = await Promise.all(['amd64', 'arm64', 'arm'].map((architecture) => digestOf({ architecture })));
  expect(new Set(digests.flat()).size).toBe(3);
  await expect(digestOf({ architecture: 's390x' })).rejects.toThrow('recipe.yml:1: sccache has no release for s390x');
});
