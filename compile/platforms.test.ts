import { describe, expect, test } from 'vitest';
import { formatPlatform, image, local, marshal, parsePlatform, type Vertex } from '../llb/index.ts';
import { parseDocument } from '../spec/index.ts';
import { compile, type Host } from './index.ts';

const buildPlatform = parsePlatform('linux/amd64');
const metadata = 'name: sample\nversion: 1.0.0\ndescription: A sample\n';
const steps = 'build: {steps: [{command: make}]}';
const cross = 'build: {cross: true, steps: [{command: make}]}';
const sources = `sources:
  src: {http: {url: "https://example.org/a.zip"}, extract: true, generate: [gomod: {}, cargohome: {}]}
  fix: {inline: {file: {contents: x}}}
patches: {src: [source: fix]}
package_config: {signer: {gpg: {secret: key}}}
`;

interface Process {
  name: string;
  digest: string;
  platform: string;
  args: string;
  env: string[];
  /** The bytes of the files that the graph writes for it. */
  job: string;
}

/** `images` holds the architecture of each named context, by `name` or `name::platform`. */
async function processes(recipe: string, target: string, platform: string, images = {}): Promise<Process[]> {
  const rootfs = (name, wanted, architecture = wanted.architecture) => ({
    state: image(name, { platform: wanted }),
    config: { os: 'linux', architecture },
  });
  const host: Host = {
    image: async (ref, wanted) => rootfs(ref, wanted, images[ref]),
    async context(name, wanted) {
      const architecture = images[`${name}::${formatPlatform(wanted)}`] ?? images[name];
      if (architecture) return rootfs('own-worker', wanted, architecture);
      return name === 'context' ? { state: local(name) } : undefined;
    },
    read: async () => Buffer.from(''),
    frontend: async () => local('other'),
    runtime: () => image('tinsmith'),
    supports: () => true,
    audit() {},
    list: async () => [],
    warn() {},
  };
  const document = parseDocument('recipe.yml', Buffer.from(metadata + recipe));
  const { state } = await compile(document, target, parsePlatform(platform), { args: {}, buildPlatform }, host);
  return [...marshal(state, { platform: buildPlatform }).ops].flatMap(([digest, { vertices }]) => {
    const { body, inputs, options, platform } = vertices[0] as Vertex;
    const process = body instanceof Uint8Array ? undefined : body.exec?.process;
    if (!process) return [];
    const place = formatPlatform(platform ?? buildPlatform);
    return {
      name: options.name ?? '',
      digest,
      platform: place,
      args: `${process.args?.join(' ')}`,
      env: process.env ?? [],
      job: inputs
        .flatMap(({ vertex }) => vertex.body.file?.actions ?? [])
        .map(({ mkfile }) => Buffer.from(mkfile?.data ?? ''))
        .join(),
    };
  });
}

const names = (all: Process[]) => all.map(({ name }) => name.replace(/^\[\w+\] (?=install|set up)/, ''));
const emulated = (all: Process[]) => names(all.filter(({ platform }) => platform !== 'linux/amd64'));
const named = (all: Process[], name: string) => all.find((process) => process.name.includes(name));

describe('under emulation', () => {
  test.each(['bookworm/deb', 'almalinux9/rpm', 'portable/tar'])(
    '%s runs only the steps and their installations on the target',
    async (target) => {
      expect(emulated(await processes(sources + steps, target, 'linux/arm64'))).toEqual([
        'install tools: packing, compiler',
        'install tools: git',
        'set up the compiler cache',
        "set up Go's cache",
        '[step 1/1] make',
        '[internal] look for an emulator',
      ]);
    },
  );

  test('the work on the sources is one vertex for both platforms', async () => {
    const [amd64 = [], arm64 = []] = await Promise.all(
      ['amd64', 'arm64'].map((platform) => processes(sources + steps, 'bookworm/deb', platform)),
    );
    const shared = names(arm64.filter(({ digest }) => amd64.some((other) => other.digest === digest))).join('\n');
    for (const work of ['extract a.zip', 'patch src', 'Go modules', 'crates', 'archive sources', 'archive vendor'])
      expect(shared).toContain(work);
  });

  test("pip and npm choose by the target's processor, and so run there", async () => {
    const recipe = `sources: {src: {context: {}, generate: [pip: {}, nodemod: {}]}}\n${steps}`;
    expect(emulated(await processes(recipe, 'bookworm/deb', 'arm64'))).toEqual(
      expect.arrayContaining(['[src] download Python packages', '[src] download npm packages']),
    );
  });

  test('the runner and the links are native, in a foreign image', async () => {
    const recipe = `build: {steps: [{mkdir: out}]}
image: {post: {symlinks: {/bin/a: {paths: [/b]}}}}
tests: [{name: runs, steps: [{command: a}]}]`;
    const all = await processes(recipe, 'bookworm/container', 'arm64');
    for (const name of ['mkdir out', '[test] runs', 'create symbolic links'])
      expect(named(all, name)?.platform, name).toBe('linux/amd64');
    for (const name of ['install the package', 'look for an emulator'])
      expect(named(all, name)?.platform, name).toBe('linux/arm64');
  });
});

test.each(['bookworm/deb', 'almalinux9/rpm'])('a noarch %s is one build for every platform', async (target) => {
  const recipe = `noarch: true\n${sources}${steps}`;
  expect(await processes(recipe, target, 's390x')).toEqual(await processes(recipe, target, 'amd64'));
});

test.each(['bookworm/deb', 'fedora/rpm', 'portable/tar'])(
  'packing %s is native, and is told which platform it is for',
  async (target) => {
    const platforms = ['amd64', 'arm64', 'linux/arm/v7', '386', 'ppc64le'];
    const all = await Promise.all(platforms.map((platform) => processes(steps, target, platform)));
    const packs = all.map((one) => one.find(({ name }) => name.startsWith('pack')));
    expect(new Set(packs.map((pack) => pack?.platform))).toEqual(new Set(['linux/amd64']));
    expect(new Set(packs.map((pack) => pack?.job)).size).toBe(platforms.length);
  },
);

describe('cross', () => {
  test.each(['bookworm/deb', 'portable/rpm'])('%s emulates nothing', async (target) => {
    const all = await processes(sources + cross, target, 'arm64');
    expect(emulated(all)).toEqual([]);
    for (const name of ['make', 'stage artifacts']) expect(named(all, name)?.env).toContain('DEB_HOST_ARCH=arm64');
  });

  test.each([
    ['arm64', 'bison, golang-x-dev, liba-dev:arm64 (>= 1) | libb-dev:arm64, libc-dev, libd:s390x, pkgconf:arm64'],
    ['amd64', 'bison, golang-x-dev, liba-dev (>= 1) | libb-dev, libc-dev, libd:s390x, pkgconf'],
  ])('libraries are installed for %s, and tools for the worker', async (platform, installed) => {
    const list = 'bison, golang-x-dev, "liba-dev (>= 1) | libb-dev", "libc-dev:native", "libd:s390x", pkgconf';
    const all = await processes(`${cross}\ndependencies: {build: [${list}]}`, 'bookworm/deb', platform);
    expect(named(all, 'install build dependencies')?.args).toContain(`satisfy ${installed}`);
  });

  test.each(['noble/deb', 'almalinux9/rpm'])('is refused on %s, but only for another platform', async (target) => {
    await expect(processes(cross, target, 'arm64')).rejects.toThrow(/^recipe.yml:4: "cross" needs Debian's/);
    expect(names(await processes(cross, target, 'amd64'))).toContain('[step 1/1] make');
  });

  test("gets musl, and Rust's library for it", async () => {
    const all = await processes(`${cross}\ndependencies: {build: [cargo-web]}`, 'portable/apk', 'arm64');
    expect(named(all, 'install the cross toolchain')?.args).toContain('musl-dev:arm64');
    expect(named(all, "compile Rust's library")?.env).toContain('DEB_HOST_ARCH=arm64');
    expect(emulated(all)).toEqual([]);
  });

  test("on Debian, Go without cgo needs none of the target's libraries", async () => {
    const installed = async (step: string) =>
      named(
        await processes(`build: {cross: true, env: {CGO_ENABLED: 0}, steps: [${step}]}`, 'bookworm/deb', 'arm64'),
        'install the cross toolchain',
      )?.args;
    expect(await installed('uses: go')).not.toContain('libc6:arm64');
    expect(await installed('command: make')).toContain('libc6:arm64');
  });

  test('Go without cgo still gets musl, which each step of portable/apk sets up', async () => {
    const all = await processes(
      'build: {cross: true, env: {CGO_ENABLED: 0}, steps: [uses: go]}',
      'portable/apk',
      'arm64',
    );
    const installed = named(all, 'install the cross toolchain')?.args;
    expect(installed).toContain('musl-dev:arm64');
    expect(installed).not.toContain('libc6:arm64');
  });

  test.each(['noble/deb', 'almalinux9/rpm', 'alpine/apk'])(
    'on %s takes Go without cgo, and no toolchain',
    async (target) => {
      const pure = (preset: string) =>
        `build: {cross: true, glibc: 2.17, env: {CGO_ENABLED: 0}, steps: [uses: ${preset}]}`;
      const all = await processes(pure('go'), target, 'arm64');
      expect([emulated(all), names(all).filter((name) => /cross|zig/.test(name))]).toEqual([[], []]);
      expect(named(all, 'go: build')?.env).toContain('DEB_HOST_ARCH=arm64');
      await expect(processes(pure('make'), target, 'arm64')).rejects.toThrow(/^recipe.yml:4: "cross" needs Debian's/);
    },
  );
});

test.each([
  'bookworm/deb',
  'noble/deb',
  'almalinux9/rpm',
  'alpine/apk',
  ...['deb', 'rpm', 'apk', 'pacman', 'eopkg', 'tar'].map((one) => `portable/${one}`),
])('a prebuilt program is packed as %s without an emulator or a toolchain', async (target) => {
  const prebuilt = 'sources: {src: {context: {}}}\nartifacts: {binaries: {src/a: }}\ndependencies: {build: [zlib]}';
  for (const recipe of [prebuilt, `${prebuilt}\nbuild: {cross: true}`]) {
    const all = await processes(recipe, target, target.endsWith('eopkg') ? 'amd64' : 'arm64');
    expect([emulated(all), names(all).filter((name) => /cross|compiler/.test(name))]).toEqual([[], []]);
  }
});

describe('Zig', () => {
  const old = 'build: {glibc: 2.17, steps: [{command: make}]}';
  const downloads = async (recipe: string, target: string, platform = 'amd64') =>
    names(await processes(recipe, target, platform)).filter((name) => /download Zig/.test(name));

  test('is downloaded only for an old glibc, and for C++ on a musl that has no library for it', async () => {
    const cxx = `${steps}\ndependencies: {build: [g++]}`;
    for (const [recipe, target, count] of [
      [old, 'portable/rpm', 1],
      [old, 'almalinux9/rpm', 1],
      [cxx, 'portable/apk', 1],
      [steps, 'portable/apk', 0],
      [cxx, 'portable/rpm', 0],
      [cxx, 'alpine/apk', 0],
      [old, 'alpine/apk', 0],
      ['build: {glibc: 2.17}', 'portable/rpm', 0],
    ] as const)
      expect(await downloads(recipe, target), `${target} ${recipe}`).toHaveLength(count);
  });

  test('compiles its libraries natively, also for steps that are emulated', async () => {
    const all = await processes(old, 'portable/tar', 'arm64');
    expect(named(all, 'compile the libraries')?.platform).toBe('linux/amd64');
    expect((await downloads(old, 'portable/tar', 'arm64')).sort().join()).toMatch(/amd64.*arm64/);
  });

  test('is refused at its line where it cannot serve', async () => {
    await expect(downloads(old, 'portable/tar', 'linux/arm/v5')).rejects.toThrow(/^recipe.yml:4: .* no such compiler/);
    const profiled = old.replace('steps', 'profile: [command: ./a], steps');
    await expect(downloads(profiled, 'portable/tar')).rejects.toThrow(/^recipe.yml:4: "profile" needs gcc/);
  });
});

describe("the user's own images", () => {
  const worker = 'tinsmith-bookworm-worker';

  test('a worker for one platform serves that one, with the generators that may need its tools', async () => {
    const all = await processes(sources + steps, 'bookworm/deb', 'arm64', { [`${worker}::linux/arm64`]: 'arm64' });
    expect(emulated(all)).toEqual(expect.arrayContaining(['[step 1/1] make', '[src] download crates']));
    expect(emulated(all).join()).not.toMatch(/install tools|pack|patch/);
  });

  test('a worker that exists for the target alone does all that is no job of the runner', async () => {
    const all = await processes(sources + steps, 'bookworm/deb', 'arm64', { [worker]: 'arm64' });
    expect(emulated(all)).toEqual(names(all.filter(({ args }) => !args.includes('/bin/node'))));
    expect(emulated(all)).toContain('extract a.zip');
  });

  test('a native worker can cross-compile, and cannot pass for a foreign one', async () => {
    expect(emulated(await processes(cross, 'bookworm/deb', 'arm64', { [worker]: 'amd64' }))).toEqual([]);
    await expect(processes(steps, 'bookworm/deb', 'arm64', { [worker]: 'amd64' })).rejects.toThrow(
      `${worker} is an image for amd64, and this build needs one for linux/arm64`,
    );
  });

  test('a base for another architecture is refused at its line', async () => {
    await expect(processes('image: {base: base}', 'bookworm', 'arm64', { base: 'amd64' })).rejects.toThrow(
      'recipe.yml:4: base is an image for amd64',
    );
  });
});

describe('platforms', () => {
  const recipe = `platforms: [amd64, linux/arm/v7]\n${steps}`;

  test.each(['linux/amd64', 'linux/amd64/v3', 'linux/arm'])('admits %s', async (platform) => {
    expect(names(await processes(recipe, 'bookworm/deb', platform))).toContain('pack sample as deb');
  });

  test.each(['linux/arm64', 'linux/arm/v6'])('refuses %s at its line', async (platform) => {
    await expect(processes(recipe, 'bookworm/deb', platform)).rejects.toThrow(
      `recipe.yml:4: this recipe is not for ${platform}: pass --platform linux/amd64,linux/arm/v7`,
    );
  });

  test('refuses what is no platform', async () => {
    await expect(processes('platforms:\n- amd64\n- linux arm', 'bookworm/deb', 'amd64')).rejects.toThrow(
      'recipe.yml:6: "linux arm" is no platform',
    );
  });
});
