import { describe, expect, test } from 'vitest';
import { formats, judge, onWorker, vendorRepository } from '../harness/formats.ts';
import { docker, expectFailure, metadata, project } from '../harness/index.ts';
import { serveVendor } from '../harness/locks.ts';

describe.each(formats)('extra_repos for $format', (tested) => {
  const { format, distro } = tested;

  async function buildWith(constraints: string, repositories: string) {
    const recipe = `${metadata}dependencies:
  build:
    greeting: {version: [${constraints}]}
${repositories}build:
  steps: [{command: "cat /usr/share/greeting >seen; ls /vendor /usr/share/keyrings/vendor* /etc/pki/rpm-gpg/vendor* >>seen || :"}]
artifacts: {data_dirs: {seen: }}
`;
    return docker.tryBuild(await project({ 'recipe.yml': recipe }), await onWorker(distro, format));
  }

  test('a build dependency is installed in a version that meets all its constraints, and the repository is gone', async () => {
    const built = await buildWith('">= 1.0", "< 2.0"', await vendorRepository(tested, 'build'));
    expect(built.ok, built.log).toBe(true);
    expect(await judge(tested, { built }, 'add /built; part seen; cat /usr/share/seen')).toEqual({ seen: '1.5' });
  });

  test('a constraint that no version meets is an error at its line', async () => {
    const built = await buildWith('"> 1.5.1", "< 2.0"', await vendorRepository(tested, 'build'));
    await expectFailure(built, 'cannot satisfy these dependencies', 'greeting:');
  });

  test('a repository serves only its "envs"', async () => {
    const built = await buildWith('', await vendorRepository(tested, 'test, install'));
    await expectFailure(built, 'cannot satisfy these dependencies', 'greeting:');
  });

  test('a repository that another key signed is refused', async () => {
    const built = await buildWith('', await vendorRepository(tested, 'build', 'other.gpg'));
    await expectFailure(built, 'could not read a repository', 'extra_repos:');
  });

  test('an image of the dependencies alone has them, over HTTPS, and neither the repository nor its key', async () => {
    const { address, certificate } = await serveVendor('https');
    const recipe = `dependencies:
  runtime: {greeting: {version: "< 1"}, coreutils: }
${await vendorRepository(tested, 'install', 'key.asc', address)}`;
    const sample = await project({ 'recipe.yml': recipe });
    const secrets = { 'ca-certificates': certificate };
    const image = await docker.build(sample, await onWorker(distro, 'container/depsonly', { secrets }));
    const seen = await judge(
      tested,
      { image },
      `part greeting; cat /image/usr/share/greeting
      part traces; find /image -name 'vendor*' -o -name '*tinsmith*'; rpm --root /image -qa gpg-pubkey 'tinsmith*'`,
    );
    expect(seen).toEqual({ greeting: '0.5', traces: '' });
  });

  test('a test dependency is there for the tests, and not in the image', async () => {
    const recipe = `${metadata}dependencies:
  test: [greeting]
${await vendorRepository(tested, 'test')}tests:
  - {name: greeted, files: {/usr/share/greeting: {equals: "2.5\\n"}}}
`;
    const output = { deb: 'testing/container', rpm: 'container' }[format];
    const image = await docker.image(await project({ 'recipe.yml': recipe }), await onWorker(distro, output));
    const { stdout: id } = await docker.cli(['create', image, 'none']);
    const has = async (path: string) => (await docker.cli(['cp', `${id.trim()}:${path}`, '-'])).status === 0;
    const found = [await has('/etc/os-release'), await has('/usr/share/greeting'), await has('/usr/bin/apt-get')];
    await docker.cli(['rm', id.trim()]);
    expect(found).toEqual([true, false, format === 'deb']);
  });
});
