/** nFPM itself, and the packages of a recipe that init has made from its file. */
import { existsSync, readFileSync } from 'node:fs';
import { cachedFolder } from '../../cli/cache.ts';
import { filesOf } from '../../cli/init/nfpm/files.ts';
import { convert } from '../../cli/init/nfpm/recipe.ts';
import { openProject } from '../../cli/init/open.ts';
import { run } from '../../cli/system/run.ts';
import { readContents } from '../../pack/contents/read.ts';
import { loadDocument } from '../../spec/index.ts';
import { localSystem, shell } from './jobs.ts';
import { type FormatName, pack } from './packing.ts';
import { retryingGoProxy } from './retries.ts';

const NFPM = 'github.com/goreleaser/nfpm/v2/cmd/nfpm@v2.45.2';
export const nfpm = () =>
  cachedFolder('downloads/nfpm/2.45.2', async (GOBIN) => {
    const env = { GOBIN, CGO_ENABLED: '0', GOPROXY: await retryingGoProxy() };
    await run(['go', 'install', '-ldflags=-s -w', NFPM], { env });
  });

export async function converted(folder: string, path = 'nfpm.yaml', env = {}, git = {}) {
  const inputs = { ...(await openProject(folder)), env, git, archiveFor: async () => undefined };
  return convert(path, readFileSync(`${folder}/${path}`, 'utf8'), inputs, filesOf(folder));
}

/** The recipe as a build would load it from the folder, at the tag v1.2.0. */
export function loaded(folder: string, text: string) {
  return loadDocument(
    'recipe.yml',
    Buffer.from(text.replace(/^version:\n {2}git: .*/m, 'version: 1.2.0').replaceAll('${PACKAGE_VERSION}', '1.2.0')),
    {
      read: async (path) => (existsSync(`${folder}/${path}`) ? readFileSync(`${folder}/${path}`) : undefined),
      nameOf: (path) => path,
      findRecipe: async () => ['recipe.yml'],
    },
  );
}

/** Packs without an engine. `steps` is shell text that stands in for the recipe's, in the build folder. */
export async function packConverted(format: FormatName, folder: string, text: string, steps = '') {
  const fill = (destdir: string) =>
    shell(`cp -a '${folder}/.' src; cp -a src prebuilt; ${steps}`, destdir.replace(/[^/]+$/, 'build'));
  const { out, names, warnings } = await pack(format, await loaded(folder, text), fill, {}, 'portable');
  return { file: `${out}/${names.find((name) => name.endsWith(`.${format}`))}`, warnings };
}

export function contentsOf(file: string) {
  return readContents(localSystem(), file);
}
