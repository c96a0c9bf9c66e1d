import { cp, mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { cachedFolder, contentKey } from '../cache.ts';
import type { Builder } from '../engine/builder.ts';
import { installedFile } from '../installation.ts';
import { run } from '../system/run.ts';
import collectRuntime from './collect-runtime.sh';
import type { ImageDefinition } from './provide.ts';

export const frontendName = 'localhost/tinsmith';

const TRIMMER = 'dist/trim-node.cjs';

/** This installation's frontend image, tagged by its content. The root Dockerfile defines it. */
export async function frontendImage(builder: Builder): Promise<ImageDefinition> {
  const dockerfile = await readFile(installedFile('Dockerfile'));
  const bundle = await readFile(installedFile('dist/frontend.cjs'));
  const trimmer = await readFile(installedFile(TRIMMER));
  const collector = contentKey(collectRuntime, trimmer);
  const runtime =
    builder.native && hasSelfContainedNode() ? contentKey(process.version, process.arch, collector) : undefined;
  const key = contentKey(dockerfile, bundle, runtime ?? collector);
  const files = {
    Dockerfile: dockerfile,
    'given/frontend.cjs': bundle,
    'cli/images/collect-runtime.sh': collectRuntime,
    'cli/images/trim-node.cjs': trimmer,
  };
  return {
    reference: `${frontendName}:${key}`,
    key,
    async prepare(folder) {
      for (const [path, contents] of Object.entries(files)) {
        await mkdir(dirname(join(folder, path)), { recursive: true });
        await writeFile(join(folder, path), contents);
      }
      if (runtime)
        await cp(await ownRuntime(runtime), join(folder, 'given/runtime'), { recursive: true, verbatimSymlinks: true });
      const ownNode = runtime ? ['--build-arg=RUNTIME=given-runtime'] : [];
      return ['--network=none', '--build-arg=BUNDLE=given-bundle', ...ownNode, folder];
    },
  };
}

/** A distro's Node.js is a shared library that loads parts of itself from the machine's files. */
function hasSelfContainedNode(): boolean {
  return process.platform === 'linux' && String(Reflect.get(process.config.variables, 'node_shared')) !== 'true';
}

function ownRuntime(key: string): Promise<string> {
  return cachedFolder(`downloads/runtimes/${key}`, async (folder) => {
    await run(['sh', '-c', collectRuntime, 'collect-runtime', process.execPath, folder, installedFile(TRIMMER)]);
  });
}
