import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { registryAddress } from './harness/daemons.ts';
import { buildkitd, commit, docker, example, frontend, scratchFolder, serveGit, toolImage } from './harness/index.ts';
import { holds } from './harness/leaks.ts';
import { pushedImage } from './harness/sboms.ts';

/** Speaks BuildKit's scanner protocol: it lists the packages of the image's dpkg database. */
const scan = `#!/bin/sh
names=$(dpkg-query --admindir="$BUILDKIT_SCAN_SOURCE/var/lib/dpkg" -Wf '{"name":"\${Package}"},')
cat >"$BUILDKIT_SCAN_DESTINATION/sbom.spdx.json" <<END
{"_type":"https://in-toto.io/Statement/v0.1","predicateType":"https://spdx.dev/Document",
 "predicate":{"spdxVersion":"SPDX-2.3","SPDXID":"SPDXRef-DOCUMENT","name":"sbom","packages":[\${names%,}]}}
END
`;

test('the command that docker/build-push-action issues pushes an image with its provenance and SBOM', async () => {
  const scanner = await toolImage('scanner', 'COPY scan /\nENTRYPOINT ["sh", "/scan"]', { scan });
  const hello = await example('hello');
  const sha = await commit(hello, 'v1');
  const secret = randomUUID();
  const token = `basic ${Buffer.from(`x-access-token:${secret}`).toString('base64')}`;
  const repository = await serveGit(hello, token);
  const [temp, registry, name] = [await scratchFolder(), await registryAddress(), `pushed/${randomUUID()}`];
  const env = { BUILDX_CONFIG: temp, TOKEN: secret };
  await docker.cli(['buildx', 'create', '--name=action', '--driver=remote', buildkitd.address], { env });

  // In the action's order. Its `gha` cache needs GitHub, so a registry cache stands in for it.
  const action = (context: string) =>
    docker.cli(
      [
        ...[
          'buildx',
          'build',
          '--cache-from',
          `type=registry,ref=${registry}/${name}-cache`,
          '--cache-to',
          `type=registry,ref=${registry}/${name}-cache`,
        ],
        ...['--file', 'recipe.yml', '--iidfile', `${temp}/iid`],
        ...[
          '--attest',
          'type=provenance,mode=max,builder-id=https://example.org/runs/1',
          '--attest',
          `type=sbom,generator=${scanner}`,
        ],
        ...[
          '--secret',
          `id=GIT_AUTH_TOKEN.${new URL(repository).host},env=TOKEN`,
          '--tag',
          `${registry}/${name}:1`,
          '--target',
          'bookworm/container',
        ],
        ...['--builder', 'action', '--metadata-file', `${temp}/metadata`, '--push', context],
      ],
      { env },
    );
  for (const context of [`${repository}#${sha}`, `${repository}?ref=refs/tags/v1&checksum=${sha}`]) {
    const { status, stderr } = await action(context);
    expect(status, stderr).toBe(0);
  }

  expect(JSON.parse(await readFile(`${temp}/metadata`, 'utf8'))['containerimage.digest']).toMatch(/^sha256:/);
  const { config, statements } = await pushedImage(name);
  expect(config.Labels).toMatchObject({
    'org.opencontainers.image.title': 'tinsmith-hello',
    'org.opencontainers.image.version': '1.0.0',
    'org.opencontainers.image.description': 'Program that prints a greeting',
    'org.opencontainers.image.licenses': 'MIT',
  });

  const about = (type: string) => statements.find(({ predicateType }) => predicateType.includes(type)).predicate;
  expect(about('spdx').packages.map(({ name }) => name)).toEqual(expect.arrayContaining(['tinsmith-hello', 'libc6']));
  const provenance = JSON.stringify(about('slsa'));
  for (const fact of [sha, 'pkg:docker/debian@bookworm', frontend, 'https://example.org/runs/1'])
    expect(provenance).toContain(fact);
  expect(holds(Buffer.from(provenance), Buffer.from(secret))).toBe(false);

  expect((await docker.cli(['pull', `${registry}/${name}:1`])).status).toBe(0);
  expect((await docker.run(`${registry}/${name}:1`)).stdout).toBe('Hello, world!\n');
});
