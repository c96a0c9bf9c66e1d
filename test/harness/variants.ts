import { docker } from './docker.ts';
import type { DockerClient } from './docker-client.ts';
import type { BuildOptions } from './engine.ts';
import { dockerImage } from './images.ts';
import { withToolchains } from './toolchains.ts';

let made: Promise<BuildOptions> | undefined;

/** Build options under which `languages` and the examples' bases are Debian with Node, Python, Ruby and PHP. */
export function withLanguages(): Promise<BuildOptions> {
  made ??= withToolchains().then(async ({ contexts, secrets }) => {
    const image = await dockerImage(
      'languages',
      `FROM ${contexts['tinsmith-bookworm-worker']?.toString().replace('docker-image://', '')}
RUN apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \\
  bundler composer python3-venv && rm -rf /var/lib/apt/lists/*`,
    );
    const names = ['languages', 'node:22-bookworm-slim', 'python:3.13-slim'];
    return { secrets, contexts: Object.fromEntries(names.map((name) => [name, `docker-image://${image}`])) };
  });
  return made;
}

/** The configuration of an image in a Docker. */
export async function configOf(image: string, store: DockerClient = docker): Promise<Record<string, unknown>> {
  return JSON.parse((await store.cli(['image', 'inspect', '--format={{json .Config}}', image])).stdout);
}

/** What a script prints in the image, as its user. Throws if it fails. */
export async function inside(image: string, script: string, store: DockerClient = docker): Promise<string> {
  const { status, stdout, stderr } = await store.run(image, ['-ec', script], { flags: ['--entrypoint=sh'] });
  if (status !== 0) throw new Error(`the script failed:\n${stdout}\n${stderr}`);
  return stdout.trimEnd();
}
