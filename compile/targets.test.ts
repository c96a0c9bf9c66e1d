import { describe, expect, test } from 'vitest';
import { image, marshal, scratch } from '../llb/index.ts';
import { parseDocument, readRecipe } from '../spec/index.ts';
import { distroNamed, knownDistros } from './formats/index.ts';
import { outputsOf } from './outputs/index.ts';
import { compile, listTargets } from './targets.ts';
import { imageNameOf } from './workers/worker.ts';

const BASICS = { name: 'sample', version: '1.0', description: 'A sample' };

/** `keys` is YAML that starts on line 1, and replaces the basic keys that it names. */
async function stateOf(
  target: string,
  keys = '',
  { architecture = 'amd64', worker = false, replaced = '', warnings = [] as string[] } = {},
) {
  const basics = Object.entries(BASICS).flatMap(([key, value]) => (keys.startsWith(key) ? [] : `${key}: "${value}"`));
  const document = parseDocument('recipe.yml', Buffer.from([keys, ...basics].join('\n')));
  const platform = { os: 'linux', architecture };
  const host = {
    image: async (ref) => ({ state: image(ref) }),
    context: async (name) =>
      name === 'context' || name === replaced || (worker && name.endsWith('-worker'))
        ? { state: image(`own-${name}`) }
        : undefined,
    read: async () => undefined,
    frontend: async () => scratch,
    runtime: () => scratch,
    supports: () => true,
    audit() {},
    isDryRun: true,
    warn: ({ message, onlyWarns }) => void warnings.push(onlyWarns ? `perhaps ${message}` : message),
  };
  return (await compile(document, target, platform, { args: {}, buildPlatform: platform }, host)).state;
}

/** The graph as text. */
async function graph(...args: Parameters<typeof stateOf>) {
  return Buffer.from(marshal(await stateOf(...args)).bytes).toString();
}

const TESTED = 'tests: [{name: t, files: {/x: }}]';

const linux = knownDistros.filter(({ os }) => os === 'linux');

test.each(linux)('every output of $key compiles, from its own image', async (distro) => {
  for (const output of Object.keys(outputsOf(distro, []))) {
    const text = await graph(`${distro.key}/${output}`, 'dependencies: {runtime: [bash]}');
    expect(text.includes(distro.image), output).toBe(true);
  }
});

test("with a worker of one's own, no rpm target needs the distro's image", async () => {
  for (const output of ['rpm', 'container', 'worker'])
    expect(await graph(`rockylinux9/${output}`, TESTED, { worker: true })).not.toContain('rockylinux:9');
});

test.each([8, 9, 10])("Rocky Linux %i starts from its vendor's image", async (release) =>
  expect(await graph(`rockylinux${release}/rpm`)).toContain(`docker.io/rockylinux/rockylinux:${release}`),
);

test("a named context for a distro's former image still replaces the image", async () =>
  expect(await graph('rockylinux9/rpm', '', { replaced: 'rockylinux:9' })).not.toContain('rockylinux/rockylinux'));

test("a lock that pins a distro's former image is still followed", async () => {
  const pins = { known: () => new Map([['rockylinux:9 linux/amd64', 'sha256:1']]) };
  const build = {
    host: { pins },
    distro: distroNamed('rockylinux9'),
    platform: { os: 'linux', architecture: 'amd64' },
  };
  expect(await imageNameOf(build)).toBe('rockylinux:9');
});

test('the list of targets marks the distros that get no more updates', () => {
  const recipe = readRecipe(parseDocument('recipe.yml', Buffer.from('name: a')));
  const marked = listTargets(recipe).filter(({ description }) => description.includes('end of life'));
  const keys = new Set(marked.map(({ name }) => name.replace(/\/.*/, '')));
  expect([...keys].sort()).toEqual(['bionic', 'bullseye', 'focal', 'mariner2']);
});

test('a tar archive says which keys it cannot honour', async () => {
  const warnings: string[] = [];
  await graph('portable/tar', 'scripts: {postinstall: "true"}\nartifacts: {users: [{name: app}]}', { warnings });
  expect(warnings).toEqual([expect.stringContaining('leaves out "scripts", "users"')]);
});

describe('is refused at its line before anything builds', () => {
  const refusal = (target: string, keys: string, message: string) =>
    expect(graph(target, keys)).rejects.toThrow(new RegExp(`^recipe.yml:1: .*${message}`));

  test.each([
    ['name: my app', 'cannot name'],
    ['version: 1.0 beta', 'version'],
    ['version: "1:2"', 'version'],
    ['revision: 1-2', 'revision'],
    ['description: "a\\eb"', 'control characters'],
    ['dependencies: {runtime: ["a, b"]}', 'name'],
    ['dependencies: {build: ["%(id)"]}', 'name'],
    ['replaces: {old: {version: [">= 1", "< 2"]}}', 'keep one'],
    ['artifacts: {binaries: {a/x: , b/x: }}', 'both installed as /usr/bin/x'],
    ['artifacts: {binaries: {x: {linux_capabilities: [{name: cap_net_rew, permitted: true}]}}}', 'cap_net_raw'],
  ])('in both formats: %s', async (keys, message) => {
    await refusal('bookworm/deb', keys, message);
    await refusal('almalinux9/rpm', keys, message);
  });

  test.each([
    ['bookworm/deb', 'name: Sample', 'cannot name a deb'],
    ['bookworm/deb', 'version: 1_0', 'no deb version'],
    ['bookworm/deb', 'conflicts: {old: {version: [">= 1", "< 2"]}}', 'cannot hold a range'],
    ['almalinux9/rpm', 'version: 1.2.3-1ubuntu1', 'no rpm version'],
    ['bookworm/deb', 'conflicts: {old: {version: "= 1.2"}}', 'every revision of 1.2'],
    ['portable/apk', 'breaks: {old: {version: "1.2"}}', 'every revision of 1.2'],
    ['almalinux8/rpm', 'version: 1.0^git1', 'cannot sort'],
    ['almalinux9/rpm', 'dependencies: {runtime: [a | b]}', 'alternatives'],
    ['almalinux9/rpm', 'artifacts: {docs: {x: {user: "1000"}}}', 'names its owners'],
    ['portable/tar', 'name: a/b', 'file name'],
  ])('for %s: %s', refusal);
});

test("a constraint on the recipe's own version is mapped as that version is", async () => {
  const keys = 'version: v1.2-rc.1\nprovides: {other: {version: "= v1.2-rc.1"}}';
  expect(await graph('bookworm/deb', keys)).toContain('other (= 1.2~rc.1)');
});

test.each([
  ['1.0-rc.1', '1.0-rc2', ['deb']],
  ['1.0-pre.1', '1.0-preview.1', ['deb']],
  ['1.0-rc.1.1', '1.0-rc.1.p', ['rpm', 'pacman', 'apk']],
  ['1.09', '1.1', ['deb', 'rpm', 'pacman']],
  ['1.1', '1.02', ['apk']],
  ['2024.01.31', '2024-02-01', ['deb']],
  ['1.0-rc.1', '1.0-rc.2', []],
  ['1.0-rc.1', '1.0rc1', []],
  ['2.0', '1.0.1', []],
])('after %s in the changelog, %s is refused in %j', async (last, version, formats) => {
  const entries = [`${last}", date: 2026-01-02`, '0.09", date: 2026-01-01', `${version}", date: 2026-01-03`];
  const keys = `version: "${version}"\nchangelog: [${entries.map((one) => `{version: "${one}, changes: [A]}`)}]`;
  for (const format of ['deb', 'rpm', 'pacman', 'apk']) {
    const warnings = [];
    await stateOf(`portable/${format}`, keys, { warnings });
    const isRefused = warnings.some((one) => one.startsWith(`the ${format} format sorts ${version} below ${last}`));
    expect(isRefused, format).toBe(formats.includes(format));
  }
});

test("an epoch may have been raised since the changelog's last release", async () => {
  const warnings = [];
  const keys = 'version: 1.0-rc2\nepoch: 1\nchangelog: [{version: 1.0-rc.1, date: 2026-01-02, changes: [A]}]';
  await stateOf('portable/deb', keys, { warnings });
  expect([...new Set(warnings)]).toEqual([expect.stringMatching(/^perhaps the deb format sorts/)]);
});

test.each([
  ['2~bpo12+1', 'packaging: {deb: debian/}', '-2~bpo12+1) bookworm'],
  ['2', 'packaging: {deb: debian/}', '-debian12u2) bookworm'],
  ['2~bpo12+1', '', '-debian12u2~bpo12+1) bookworm'],
])('the revision %s with %j is %s', async (revision, keys, spelt) =>
  expect(await graph('bookworm/deb', `revision: ${revision}\n${keys}`)).toContain(spelt),
);

test("an apk's revision may be a time", async () =>
  expect(await graph('portable/apk', 'revision: "20240131235959"')).toContain('-r20240131235959'));

test.each([
  ['apk', ['no section', 'first line', 'no changelog']],
  ['pacman', ['no section', 'first line']],
  ['eopkg', []],
])('%s warns of the texts that it has no field for', async (format, losses) => {
  const warnings = [];
  const keys = `packages: {more: {description: "More\\nand more"}}
section: utils
changelog: [{date: 2026-01-15, author: A <a@example.org>, changes: [First]}]`;
  await stateOf(`portable/${format}`, keys, { warnings });
  expect([...new Set(warnings)]).toEqual(losses.map((loss) => expect.stringContaining(loss)));
});

test.each(['rpm', 'pacman'])(
  '%s does not silently remove a package whose files the recipe only takes',
  async (format) => {
    const warningsOf = async (keys: string) => {
      const warnings = [];
      await stateOf(`portable/${format}`, keys, { warnings });
      return warnings;
    };
    expect(await warningsOf('replaces: [old]')).toContainEqual(expect.stringContaining('and removes old'));
    expect(await warningsOf('replaces: [old]\nconflicts: [old]')).toEqual([]);
    expect(await warningsOf(`targets: {portable/${format}: {replaces: [old]}}`)).toEqual([]);
  },
);

test.each([
  ['portable/arch', '', 'did you mean "portable/pacman"?'],
  ['arch/pacman', '', 'did you mean "portable/pacman"?'],
  ['almalinux9/disk', '', 'almalinux9 makes no "disk", nor any system that boots: choose from bullseye, bookworm'],
  ['portable/iso', '', 'portable makes no "iso"'],
  ['deploy/compos', '', 'did you mean "deploy/compose"?'],
  ['alpine/eopkg', '', 'choose from portable'],
  ['portable/eopkg/verify', '', 'that format has portable/eopkg, portable/eopkg/'],
  ['bookworm/rpm', '', 'bookworm makes no rpm: pass bookworm/deb, or choose from mariner2'],
  ['bookworm/deb', 'steps: []', 'unknown key "steps" in the recipe: move it under "build" or "prepare"'],
  ['bookworm/deb', 'build: {steps: [{uses: make, args: -j1}]}', 'move it under "with"'],
  [
    'bookworm/deb',
    'sources: {src: {http: {url: "https://example.org/a.tgz"}}}\nbuild: {steps: [{uses: make}]}',
    'recipe.yml:1: the source "src" is one file: if it is an archive, give it "extract: true"',
  ],
])('%s with %j says what to change', (target, keys, message) => expect(graph(target, keys)).rejects.toThrow(message));

describe('the entry of a format under "targets"', () => {
  // Through an argument, as the graph also holds the recipe's text.
  const needs = (whom: string): string => `dependencies: {build: ["\${FOR}-${whom}"]}`;
  const keys = `args: {FOR: for}\n${needs('all')}\ntargets: {rpm: {${needs('rpm')}}, fedora: {${needs('fedora')}}}`;

  test.each([
    ['almalinux9/rpm', 'for-rpm'],
    ['fedora/rpm', 'for-fedora'],
    ['portable/rpm', 'for-all'],
    ['bookworm/deb', 'for-all'],
  ])('gives %s the dependency %s', async (target, name) =>
    expect([...new Set((await graph(target, keys)).match(/for-(all|rpm|fedora)/g))]).toEqual([name]),
  );

  test('hides no target', () => {
    const recipe = readRecipe(parseDocument('recipe.yml', Buffer.from('targets: {rpm: {}}')));
    expect(listTargets(recipe).map(({ name }) => name)).toContain('bookworm/deb');
  });
});

test.each([
  ['almalinux9/rpm', 'dependencies: {build: {rust cargo: }}', 'rust\ncargo\n'],
  ['almalinux10/rpm', 'build: {steps: [uses: qmake]}', 'qt6-qtbase-devel'],
  ['rockylinux8/rpm', 'build: {steps: [uses: meson]}', 'BUILD_REPOSITORY=powertools'],
  ['azlinux3/container', '', 'prebuilt-ca-certificates'],
  ['noble/deb', '', 'libdeflate-tools zstd'],
  ['bookworm/worker', '', 'install tools: erofs'],
  ['windowscross/worker', '', 'install tools: authenticode'],
])('%s with %j asks for %j', async (target, keys, wanted) => expect(await graph(target, keys)).toContain(wanted));

test('a patch for rpms is not selected for Windows', async () => {
  const keys =
    'sources: {a: {inline: {dir: }}, fixes: {inline: {dir: }}}\npatches: {a: [{source: fixes, path: patches/}]}\nartifacts: {binaries: {a/b.exe: }}';
  expect(await graph('windowscross/zip', keys)).toContain('"distro":"windowscross","format":"zip"');
});

test("the tests' system waits for no hash, so the engine prepares it while the package is built", async () => {
  const { ops } = marshal(await stateOf('bookworm/deb', TESTED));
  const vertex = [...ops.values()]
    .flatMap(({ vertices }) => vertices)
    .find(({ options }) => options.name === '[bookworm] install certificates');
  const hashed = vertex.body.exec.mounts.filter(({ input, contentCache }) => input > 0 && !contentCache);
  expect(hashed).toEqual([]);
});

test('Debian 11 refuses zstd', () =>
  expect(graph('bullseye/deb', 'compression: zstd')).rejects.toThrow('the dpkg of Debian 11 cannot read zstd'));
