import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cachePath } from '../../cli/cache.ts';
import { unpackedPackages } from '../../cli/debian/packages.ts';
import { run, tryRun } from '../../cli/system/run.ts';
import { installation, runCommand } from '../harness/command.ts';
import { registryAddress } from '../harness/daemons.ts';
import { docker, project, scratchFolder, serve } from '../harness/index.ts';

const root = await installation();
const recipe =
  'version: v4\nvariants:\n  app:\n    copies: [{from: local, source: file, destination: /file}]\n    base: scratch\n';

describe.each([
  { which: "Debian's cosign", suite: 'trixie', isUsers: false },
  { which: "the user's cosign 3", suite: 'forky', isUsers: true },
])('with $which', async ({ suite, isUsers }) => {
  const programs = join(await unpackedPackages(['cosign'], suite), 'usr/bin');
  const cwd = await scratchFolder('keys');
  const env = {
    ...docker.env,
    TINSMITH_HOME: cachePath(),
    BUILDX_CONFIG: await scratchFolder('buildx'),
    COSIGN_PASSWORD: 'opensesame',
    ...(isUsers && { PATH: [programs, docker.env.PATH ?? process.env.PATH].join(delimiter) }),
  };
  await run([`${programs}/cosign`, 'generate-key-pair'], { cwd, env });
  const verify = (image: string) =>
    tryRun([`${programs}/cosign`, 'verify', '--key=cosign.pub', '--insecure-ignore-tlog', image], { cwd, env });

  async function build(flags: string[], more = {}) {
    const { dir } = await project({ 'recipe.yml': recipe, file: randomUUID() });
    const name = `${await registryAddress()}/signed-${randomUUID()}`;
    const args = ['build', '-f', 'recipe.yml', '--target=app', `--tag=${name}:1`, '--sign', `${cwd}/cosign.key`];
    return { name, dir, ...(await runCommand(root, [...args, ...flags, '.'], { cwd: dir, env: { ...env, ...more } })) };
  }

  test('the index and each platform are signed', async () => {
    const { name, status, stderr } = await build(['--push', '--platform=linux/amd64,linux/arm64']);
    expect(status, stderr).toBe(0);
    const { manifests } = JSON.parse(
      (await docker.cli(['buildx', 'imagetools', 'inspect', '--raw', `${name}:1`])).stdout,
    );
    const digests = manifests.filter(({ platform }) => platform.os === 'linux').map(({ digest }) => `@${digest}`);
    expect(digests).toHaveLength(2);
    for (const suffix of [':1', ...digests]) expect(await verify(`${name}${suffix}`)).toMatchObject({ status: 0 });
  });

  test('beside a second output, the digest that was pushed is signed', async () => {
    const { name, dir, status, stderr } = await build([
      '--push',
      '-o',
      'type=docker,dest=image.tar',
      '--metadata-file=m',
    ]);
    expect(status, stderr).toBe(0);
    const verified = await verify(`${name}:1`);
    expect(verified.stdout, verified.stderr).toContain(
      JSON.parse(await readFile(`${dir}/m`, 'utf8'))['containerimage.digest'],
    );
  });

  test('with a wrong password, nothing is pushed', async () => {
    const { name, status, stderr } = await build(['--push'], { COSIGN_PASSWORD: 'wrong' });
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining('check COSIGN_PASSWORD') });
    expect((await docker.cli(['buildx', 'imagetools', 'inspect', `${name}:1`])).stderr).toContain('not found');
  });

  test('a failure to sign fails the command', async () => {
    const refusing = await serve((_, response) => response.writeHead(403).end());
    const { name, status, stderr } = await build(['--push'], {
      COSIGN_REPOSITORY: `${new URL(refusing).host}/signatures`,
    });
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining('is pushed and not signed') });
    expect((await verify(`${name}:1`)).status).not.toBe(0);
  });
});
