import { join } from 'node:path';
import { contentKey } from '../../cli/cache.ts';
import { type ImageDefinition, provideImage } from '../../cli/images/provide.ts';
import { withLock } from '../../cli/system/lock.ts';
import { run } from '../../cli/system/run.ts';
import { dockerDaemon, otherDockerDaemon, registryAddress } from './daemons.ts';
import { type Files, writeFiles } from './files.ts';
import { takeTurn } from './turns.ts';

async function inRegistry(reference: string): Promise<string> {
  const path = reference.includes('/') ? reference.replace(/^localhost\//, '') : `library/${reference}`;
  return `${await registryAddress()}/${path}`;
}

/** Copies an image of the default Docker to where buildkitd finds it under the same name. */
export async function publish(reference: string): Promise<void> {
  const { docker, env } = await dockerDaemon.builder();
  const pushed = await inRegistry(reference);
  await run([docker, 'tag', reference, pushed], { env });
  await run([docker, 'push', '--quiet', pushed], { env });
}

/** Gives an image of the default Docker to all engines. The other Docker unpacks it at once, so keep it small. */
export async function shareWithAll(reference: string, other = otherDockerDaemon): Promise<void> {
  await publish(reference);
  const { docker, env } = await other.builder();
  const pushed = await inRegistry(reference);
  await run([docker, 'pull', '--quiet', pushed], { env });
  await run([docker, 'tag', pushed, reference], { env });
}

/**
 * Builds a helper image once, gives it to the default Docker and buildkitd, and returns its reference, which is tagged by content.
 * A text without a `FROM` line starts from debian:bookworm.
 */
export async function toolImage(name: string, dockerfile: string, files: Files = {}): Promise<string> {
  const reference = await dockerImage(name, dockerfile, files);
  await publish(reference);
  return reference;
}

/** The same for the default Docker alone, which spares the copy of a large image. */
export async function dockerImage(
  name: string,
  dockerfile: string,
  files: Files = {},
  flags: string[] = [],
): Promise<string> {
  const context = {
    ...files,
    Dockerfile: /^\s*FROM /m.test(dockerfile) ? dockerfile : `FROM debian:bookworm\n${dockerfile}`,
  };
  const key = contentKey(JSON.stringify(context));
  const reference = `localhost/tools/${name}:${key}`;
  const image: ImageDefinition = {
    reference,
    key,
    async prepare(folder) {
      await writeFiles(folder, context);
      // The containerd store would take as long to compress a toolchain as to install it.
      return ['--network=host', '--output=type=image,compression=uncompressed', ...flags, folder];
    },
  };
  const builder = await dockerDaemon.builder();
  // Two test files may ask at once, and the later must not replace the image under the earlier.
  await withLock(join(dockerDaemon.folder, `image-${name}.lock`), () =>
    takeTurn(dockerDaemon, false, () => provideImage(builder, image)),
  );
  return reference;
}
