import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { cachedFolder } from '../cache.ts';
import type { Builder } from '../engine/builder.ts';
import { Failure } from '../failure.ts';
import { announce } from '../progress.ts';
import { run, tryRun } from '../system/run.ts';
import { withFolder } from '../system/temporary.ts';

/** An image that Tinsmith makes itself. */
export interface ImageDefinition {
  reference: string;
  /** Changes whenever the image would. */
  key: string;
  /** Lays out the build in an empty folder, and returns the arguments for `buildx build`. */
  prepare(folder: string): Promise<string[]>;
}

export async function hasImage(builder: Builder, reference: string): Promise<boolean> {
  if (!builder.seesLocalImages) return false;
  return (await tryRun([builder.docker, 'image', 'inspect', reference], { env: builder.env })).status === 0;
}

export async function buildImage(builder: Builder, image: ImageDefinition, flags: string[]): Promise<void> {
  await withFolder('image', async (folder) => {
    const args = await image.prepare(folder);
    await announce(`building the image ${image.reference}`, () =>
      run([...builder.buildx, 'build', '--progress=plain', '--provenance=false', ...flags, ...args], {
        env: builder.env,
      }),
    );
  });
}

/** Makes the image unless it exists, and returns the `buildx build` arguments with which `name` resolves to it. */
export async function provideImage(
  builder: Builder,
  image: ImageDefinition,
  name = image.reference,
): Promise<string[]> {
  if (builder.seesLocalImages) {
    const alias = name === image.reference ? [] : ['--build-context', `${name}=docker-image://${image.reference}`];
    if (await hasImage(builder, image.reference)) return alias;
    await buildImage(builder, image, ['--tag', image.reference]).catch(async (error: unknown) => {
      // The containerd store fails one of two builds that set the same tag at once.
      if (!(error instanceof Failure && (await hasImage(builder, image.reference)))) throw error;
    });
    return alias;
  }
  const layout = await cachedFolder(`layouts/${image.key}`, (folder) =>
    buildImage(builder, image, ['--output', `type=oci,tar=false,"dest=${folder}"`]),
  );
  const index: { manifests: [{ digest: string }] } = JSON.parse(await readFile(join(layout, 'index.json'), 'utf8'));
  return ['--build-context', `${name}=oci-layout://${layout}@${index.manifests[0].digest}`];
}
