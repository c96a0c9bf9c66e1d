import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { image, local, scratch } from '../../llb/index.ts';
import { formatProblem, parseDocument, printRecipe, readRecipe } from '../../spec/index.ts';
import { seeded } from '../../test/harness/seeded.ts';
import { compile, type Host, listTargets, UnresolvedImage } from '../index.ts';
import { lintRecipe } from '../lint/recipe.ts';
import { expand, expandKnown } from './expand.ts';
import { resolveVariant } from './resolve.ts';

const platform = { os: 'linux', architecture: 'amd64' };
const documentOf = (text) => parseDocument('recipe.yml', Buffer.from(text));
const read = (text, args = {}) => readRecipe(documentOf(text), { args });

/** The variant's image, its warnings, and the steps and copies that lead to it. */
async function plan(text, { target = 'app', args = {}, policy = '' } = {}) {
  const warnings: string[] = [];
  const host: Host = {
    image: async (ref) => (ref === 'absent' ? Promise.reject(new UnresolvedImage('not found')) : { state: image(ref) }),
    context: async (name) => (['context', 'rules'].includes(name) ? { state: local(name) } : undefined),
    read: async () => Buffer.from(policy),
    frontend: async () => scratch,
    runtime: () => scratch,
    supports: () => true,
    audit() {},
    warn: (problem) => void warnings.push(formatProblem(problem)),
  };
  const options = {
    args: { ...args, ...(policy && { TINSMITH_POLICY: 'rules:policy.yml' }) },
    buildPlatform: platform,
  };
  const { state, config } = await compile(documentOf(text), target, platform, options, host);
  const work: string[] = [];
  for (let vertex = state.output?.vertex; vertex; vertex = vertex.inputs[0]?.vertex) {
    const body = vertex.body as Exclude<typeof vertex.body, Uint8Array>;
    const { file, exec } = body;
    const copies = file?.actions?.flatMap(({ copy }) => (copy ? `${copy.src} > ${copy.dest}` : [])) ?? [];
    const name = vertex.options.name?.replace(/^\[\w+\] /, '') ?? '';
    const written = vertex.inputs.flatMap((input) => (input.vertex.body as typeof body).file?.actions ?? []);
    const command = written.find(({ mkfile }) => mkfile?.path === '/command')?.mkfile?.data;
    work.unshift(...(exec && name !== 'create the users' ? [command ? String(command) : name] : copies));
  }
  return { config: config?.config, warnings, work };
}

const app = (keys) => `version: v4\nbase: debian\nvariants:\n  app: {${keys}}\n`;

test('a variant may be called local, and "from: local" stays the context', async () => {
  const { work } = await plan('version: v4\nvariants: {local: {copies: [{from: local, source: a}]}}', {
    target: 'local',
  });
  expect(work).toEqual([expect.stringMatching(/^\/a > /)]);
});

test('variables that double one another are refused', async () => {
  const doubling = Array.from({ length: 40 }, (_, n) => `V${n + 11}: $V${n + 10}$V${n + 10}`);
  await expect(plan(app(`runs: {environment: {V10: a, ${doubling}}}`))).rejects.toThrow('more than 64 KiB');
});

describe('includes', () => {
  test('merge the top, then what each includes, once, then the variant', () => {
    const recipe = read(`apt: {packages: [top]}
lives: {as: top, uid: 1}
variants:
  shared: {apt: {packages: [shared]}, base: shared, copies: [local, other], entrypoint: [a], runs: {insecurely: true}}
  left: {includes: [shared], apt: {packages: [left]}, base: left, runs: {environment: {A: left, B: left}}}
  right: {includes: [shared], apt: {packages: {sid: [right]}}, runs: {environment: {B: right}, insecurely: no}}
  app: {includes: [left, right], base: ~, lives: {uid: 0, gid: 2}, copies: [local], entrypoint: []}
version: v4`);
    expect(resolveVariant(recipe, 'app', { RUNS_UID: '5' })).toMatchObject({
      base: 'left',
      apt: { packages: { default: ['top', 'shared', 'left'], sid: ['right'] } },
      lives: { in: '/srv/app', as: 'top', uid: 1, gid: 2 },
      runs: { as: 'runuser', uid: 5, environment: { A: 'left', B: 'right' }, insecurely: false },
      copies: [{ from: 'other' }, { from: 'local' }],
      entrypoint: [],
    });
  });

  test("move a language's builder to its new place, and keep every custom one", async () => {
    const { work } = await plan(`base: debian
builders: [node: {requirements: [package.json]}, custom: {command: first}, php: {requirements: [composer.json]}]
variants:
  app: {builders: [custom: {command: second}, node: {use-npm-ci: true}, custom: {command: hook, before: php}]}`);
    expect(work.filter((one) => !one.includes('>'))).toEqual([
      'first',
      'hook',
      'composer install --no-scripts',
      'second',
      'npm ci',
    ]);
  });

  test("replace a standalone builder's action, and keep its requirements", async () => {
    const { work } = await plan(`builder: {command: old, requirements: [a]}\n${app('builder: {script: new}')}`);
    expect(work).toEqual(['/a > /srv/app/', 'new']);
  });
});

test.each([
  ['builder: {command: [make -j %s, "2", $HOME, a "b" \\c]}', ['make -j "2" "/home/somebody" "a \\"b\\" \\\\c"']],
  ["arguments: {A: x}, builder: {command: 'for f in $A; do date +%F $f; done'}", ['for f in x; do date +%F $f; done']],
  [
    'builder: {requirements: [a/b, c, a/d, e/, {source: f, destination: g}, {exclude: [h]}]}',
    [
      '/a/b > /srv/app/a/',
      '/a/d > /srv/app/a/',
      '/c > /srv/app/',
      '/ > /srv/app/',
      '/e > /srv/app/e/',
      '/f > /srv/app/g',
    ],
  ],
  ['copies: [{source: a/b}, {from: "x:1", source: c, destination: /d/.}]', ['/a/b > /srv/app/a/b', '/c > /d/']],
  ['node: {env: test}, python: {requirements: [a]}', []],
  [
    'node: {requirements: [a], env: production, allow-dedupe-failure: true}',
    ['/a > /srv/app/', 'npm install --only=production', expect.stringMatching(/^npm dedupe \|\| /)],
  ],
  [
    'python: {version: python3, requirements: [a/r.txt], no-deps: true, tox-version: 4.1, pip-version: ~=26.0}',
    [
      '/a/r.txt > /srv/app/a/',
      'python3 -m venv /opt/lib/venv',
      "python3 -m pip install -U 'setuptools!=60.9.0'",
      "python3 -m pip install -U wheel 'tox==4.1' 'pip~=26.0'",
      'python3 -m pip install --no-deps -r a/r.txt',
      'python3 -m pip check',
    ],
  ],
])('%s', async (keys, work) => {
  expect((await plan(app(keys))).work).toEqual(work);
});

test.each([
  ['', ' --no-dev'],
  ['devel: true', ''],
  ['only: main', ' --only main'],
  ['without: dev', ' --without dev'],
])('Poetry with {%s}', async (keys, flags) => {
  const { work } = await plan(app(`python: {version: python3, requirements: [], poetry: {version: ==2, ${keys}}}`));
  expect(work.at(-1)).toBe(`mkdir -p /opt/lib/poetry && poetry install --no-root${flags}`);
});

test('the image has the variables of the environment, and no build argument', async () => {
  const keys = `arguments: {ARG: a}, runs: {environment: {A: '"$ARG"', B: $A, PATH: '/x:\${PATH}'}}, node: {env: test}`;
  expect((await plan(app(keys), { args: { ARG: 'given' } })).config?.Env).toEqual([
    expect.stringMatching(/^PATH=\/x:\/usr\//),
    'HOME=/home/runuser',
    'A="given"',
    'B=',
    'NODE_ENV=test',
  ]);
});

const ownApp = (keys) => app(keys).replace('version: v4\n', '');

test("outside a Blubber file, a value of the environment has the others' values, in any order", async () => {
  const keys = 'arguments: {V: 1}, runs: {environment: {A: $Z/a, PATH: $A, V: v$V, Z: /z/$V}}';
  expect((await plan(ownApp(keys))).config?.Env).toEqual([
    'PATH=/z/v1/a',
    'HOME=/home/runuser',
    'A=/z/v1/a',
    'V=v1',
    'Z=/z/v1',
  ]);
  await expect(plan(ownApp('runs: {environment: {A: $B, B: $A}}'))).rejects.toThrow(
    'recipe.yml:3: variables use one another in a circle, A → B → A',
  );
});

test.each([
  ['runs: {gid: 0}', 'RUNS_GID=0'],
  ['lives: {uid: 0}', 'LIVES_UID=0'],
])('outside a Blubber file, %s is refused, as it would change nothing', async (keys, remedy) => {
  await expect(plan(ownApp(keys))).rejects.toThrow(new RegExp(`^recipe.yml:3: .*${remedy}`));
  await plan(app(keys));
});

test('text without a known variable reaches the shell as it is', () => {
  const text = fc.string({ unit: fc.constantFrom(...'${}a1\\"-') });
  fc.assert(
    fc.property(text, (written) => {
      expect(expandKnown(written, { OTHER: 'x' })).toBe(written);
      expect(expand('${A}', { A: written })).toBe(written);
    }),
    seeded(),
  );
});

test('what has no effect is warned of', async () => {
  expect((await plan(app('python: {use-system-flag: false}'))).warnings).toEqual([
    expect.stringContaining('recipe.yml:4: "use-system-flag" has no effect'),
  ]);
  const { work, warnings } = await plan('builder: {command: x}\nvariants:\n  app: {apt: {packages: [gcc]}}');
  expect({ work, warnings }).toEqual({ work: [], warnings: [expect.stringContaining(':3: "apt" has no effect')] });
});

test.each([
  [
    'variants:\n  app: {includes: [two]}\n  two: {includes: [app]}',
    ':3: variants include one another in a circle, app → two → app',
  ],
  ['variants:\n  app: {includes: [nothing]}\n  two: {}', ':2: there is no variant "nothing": choose from app, two'],
  [
    'variants:\n  app: {copies: [two]}\n  two: {copies: [app]}',
    ':3: variants need one another in a circle, two → app → two',
  ],
  ['variants:\n  app: {copies: [biuld]}\n  build: {}', ':2: there is no variant "biuld": did you mean "build"?'],
  ['variants:\n  app: {copies: [absent]}\n  two: {}', ':2: "absent" is no variant: choose from local, app, two.'],
  ['\nvariants:\n  one: {}\n  two: {}', ':2: unknown target "app": choose from one, two'],
  [
    'name: own\nversion: 1\ndescription: a\nsources: {s: {variant: {name: app}}}\nvariants: {app: {install: {distro: noble}}}',
    ':4: variants need one another in a circle, app → app',
  ],
  [app('install: {distro: bookwurm}'), ':4: there is no distro "bookwurm": did you mean "bookworm"?'],
  [app('node: {env: a}, builders: [php: {}]'), ':4: "node" cannot be combined with "builders"'],
  [app('builders: [php: {}, php: {}]'), ':4: there are two "php" builders'],
  [app('builder: {command: a, script: b}'), ':4: a step has both "command" and "script"'],
  [app('builder: {requirements: [../a]}'), ':4: "../a" lies outside the build context'],
  [app('copies: [{destination: a}]'), ':4: "destination" needs a "source"'],
  [app('runs: {as: root}'), ':4: "as": "root" must be a user name other than root'],
  [app('apt: {packages: [--purge]}'), '"--purge" must be NAME, NAME=VERSION or NAME/RELEASE'],
  [app('').replace('v4', 'v3'), ':1: "v3" is no format of Blubber that Tinsmith reads'],
  ['base: debian', ':1: "base" applies to variants, and there are none'],
])('%j is refused', async (text, message) => {
  await expect(plan(text)).rejects.toThrow(message);
});

test('only a Blubber file ignores a build argument that nothing declares', () => {
  const variants = 'variants: {app: {arguments: {OWN: a}}}';
  expect(read(`version: v4\n${variants}`, { OTHER: '1' }).version).toBe('v4');
  expect(read(variants, { OWN: '1', LIVES_UID: '1' }).variants).toHaveProperty('app');
  expect(() => read(variants, { OWM: '1' })).toThrow('did you mean "OWN"?');
  expect(() => read(`version: v4\n${variants}`, { TINSMITH_POLICI: 'a:b' })).toThrow('"TINSMITH_POLICY"?');
});

test('variants are listed and linted, win over a distro, and print as they read', async () => {
  const text = `${app('builder: {command: [a, $B], mounts: [x:1, {dest: /a, spec: {context: }}]}')}  noble: {copies: [lokal]}`;
  const names = listTargets(read(text)).map(({ name }) => name);
  expect(names.filter((name) => !name.startsWith('debug/'))).toEqual(['app', 'noble', 'lock']);
  expect(() => lintRecipe(read(text))).toThrow(':5: there is no variant "lokal": did you mean "local"?');
  expect((await plan('variants: {noble: {}}', { target: 'noble' })).config?.Labels?.['blubber.variant']).toBe('noble');
  expect(read(printRecipe(documentOf(text), read(text)))).toEqual(read(text));
});

describe('a policy', () => {
  const recipe =
    'base: example.org/debian\nvariants:\n  app: {apt: {packages: [git, sudo]}}\n  dev: {runs: {insecurely: true}}';
  const enforce = (path, rule, args = {}) =>
    plan(recipe, { args, policy: JSON.stringify({ enforcements: [{ path, rule }] }) });

  test.each([
    ['base', 'oneof=debian example.org/debian'],
    ['variants.*.base', 'required,startswith=a/|startswith=example.org/'],
    ['variants.app.runs.insecurely', 'isfalse'],
    ['variants.production.base', 'required'],
    ['license', 'omitempty,eq=MIT'],
    ['variants.*.runs.uid', 'min=1'],
  ])('lets %s pass %s', async (path, rule) => {
    expect((await enforce(path, rule)).config?.User).toBe('900');
  });

  test.each([
    ['variants.app.base', 'endswith=:12', 'recipe.yml:1: variants.app.base is "example.org/debian", which breaks'],
    ['variants.*.runs.insecurely', 'isfalse', 'recipe.yml:4: variants.dev.runs.insecurely is true'],
    ['variants.*.apt.packages.*.*', 'ne=sudo', 'recipe.yml:3: variants.app.apt.packages.default.1 is "sudo"'],
    ['variants.app.entrypoint', 'required', 'is not set, which breaks the rule "required" of the policy policy.yml:1'],
    ['variants.app.runs.insecurly', 'isfalse', 'policy.yml:1: "path": a recipe has no "insecurly" there: did you'],
    ['base', 'startwith=a', 'policy.yml:1: "rule": "startwith" is no rule: did you mean "startswith"?'],
  ])('refuses %s for %s', async (path, rule, message) => {
    await expect(enforce(path, rule)).rejects.toThrow(message);
  });

  test('sees the build arguments that choose a user', async () => {
    await expect(enforce('variants.app.runs.uid', 'min=1', { RUNS_UID: '0' })).rejects.toThrow('uid is 0');
  });
});

test.each([
  ['{a: {copies: [b]}, b: {copies: [a]}}', 'in a circle'],
  ['{a: {install: {distro: bookwrom}}}', 'did you mean "bookworm"'],
])('lint finds the fault of %s without a target', (variants, message) => {
  expect(() => lintRecipe(read(`version: v4\nvariants: ${variants}`))).toThrow(message);
});

test('only a Blubber file runs `npm dedupe` as Blubber does, which brings back the development packages', async () => {
  const { work } = await plan('variants: {app: {base: debian, node: {requirements: [a], env: production}}}');
  expect(work.at(-1)).toBe('npm dedupe --only=production');
});

test('a tag that no step has, and Python without a version, draw a warning', async () => {
  const app = '{base: debian, builders: [{python: {requirements: [r.txt]}}, {custom: {command: a, tags: check}}]}';
  const { warnings } = await plan(`variants: {app: ${app}}`, { args: { TINSMITH_SKIP_TAGS: 'check,chekc' } });
  expect(warnings).toEqual([expect.stringContaining('"chekc": did you mean'), expect.stringContaining('"version"')]);
});
