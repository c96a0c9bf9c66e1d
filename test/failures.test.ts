import { describe, test } from 'vitest';
import { engines, expectFailure, metadata, project } from './harness/index.ts';

/** More than an exit code could tell apart. */
const numbers = Array.from({ length: 300 }, (_, index) => 100 + index);
const lines = (line: (number: number) => string) => numbers.map(line).join('\n');

const cases = {
  artifact: [
    `build: {steps: [{command: touch $(seq 100 398)}]}\nartifacts:\n  docs:\n${lines((n) => `    "${n}":`)}`,
    'nothing in the build folder matches "399"',
    '"399":',
  ],
  'pattern of a sub-package': [
    `build: {steps: [{command: touch $(seq 100 398)}]}
artifacts: {opt: {"*": }}
packages:
  more:
    description: More
    files:\n${lines((n) => `      - /opt/${n}`)}`,
    'no installed file matches "/opt/399"',
    '- /opt/399',
  ],
  'check of a test': [
    `tests:\n  - name: many\n    files:\n${lines((n) => `      /${n}: {not_exist: ${n < 399}}`)}`,
    'the test "many" failed: /399 should be a file',
    '/399:',
  ],
  link: [
    `tests: [{name: linked, files: {/100: }}]
image:\n  post:\n    symlinks:\n${lines((n) => `      /etc/${n}: {path: /${n}, user: ${n < 399 ? 'root' : 'absent'}}`)}`,
    'the link /399 cannot be made',
    '/etc/399:',
  ],
};

describe.each(engines)('on $name', (engine) => {
  test('a process that is not root names its failure too', async () => {
    const recipe =
      'variants:\n  app:\n    base: debian:bookworm\n    builder: {replace: {path: absent, from: a, to: b}}\n';
    const build = await engine.tryBuild(await project({ 'recipe.yml': recipe }), { target: 'app' });
    await expectFailure(build, 'replace absent failed: there is no such file', 'builder:');
  });

  test('a program that fails in a way that has no name is shown with its exit code', async () => {
    const recipe = `${metadata}scripts: {postinstall: exit 11}\ntests: [{name: installed, files: {/etc/passwd: }}]\n`;
    const build = await engine.tryBuild(await project({ 'recipe.yml': recipe }), { target: 'bookworm/deb' });
    await expectFailure(build, 'install the package failed with exit code 1', 'scripts:');
  });

  test.each(Object.entries(cases))('the 300th %s fails at its own line', async (_, [keys, message, marked]) => {
    const build = await engine.tryBuild(await project({ 'recipe.yml': metadata + keys }), {
      target: 'bookworm/deb',
    });
    await expectFailure(build, message, marked);
  });
});
