/** The signed packages that a build puts into a repository. */
import { type State, scratch } from '../../../llb/index.ts';
import type { IndexLayout } from '../../../pack/index.ts';
import { locate, sbomRequest } from '../../../spec/index.ts';
import { type RepositoryFormat, repositoryName } from '../../formats/index.ts';
import type { Build } from '../../model/build.ts';
import { publishedSource } from '../../packages/build-package.ts';
import type { Format } from '../../packages/format.ts';
import { gather } from '../../packages/gather.ts';
import { hasOpenSources } from '../../packages/open-licence.ts';
import { binariesOf } from '../../packages/package.ts';
import { type Signing, signingOf } from '../../signing/sign.ts';
import { toolbox } from '../../workers/worker.ts';
import { type Made, signedAll } from '../all-packages.ts';
import { signedSboms } from '../sbom/index.ts';
import { contributions } from './contributions.ts';
import type { Indexer } from './local-repository.ts';

export interface Stock {
  readonly indexer: Indexer;
  readonly binary: State;
  readonly source: State;
  readonly signing: Signing | undefined;
  readonly sboms: State;
  readonly tests: readonly State[];
  /** Of the package that users install of each recipe. */
  readonly names: readonly string[];
}

interface Choice {
  readonly pool?: string | undefined;
  /** Gives the packages that the repository has beside those of its recipes. */
  more?(signing: Signing | undefined): Promise<Made[]>;
}

export async function stockOf(
  build: Build,
  format: Format,
  repository: RepositoryFormat,
  { pool, more }: Choice,
): Promise<Stock> {
  const indexer = { build, format, repository, tools: (await toolbox(build, ['indexing'])).state };
  const own = await contributions(indexer, pool);
  const signing = await signingOf(build, format.signatures);
  if (signing && !signing.index) {
    const message =
      'the index is not signed, as this frontend signs packages only: give it "public_key", or use a signer with a key';
    build.host.warn({ name: 'unsigned-index', message, at: locate(build.recipe.package_config, 'signer') });
  }
  const all = [...own, ...((await more?.(signing)) ?? [])];
  const { binary, source } = await signedAll(signing, format, all, (made) => sourceIn(build, made));
  const described = own.flatMap((one) =>
    [build, one.build].some(({ recipe }) => sbomRequest(recipe)) ? one.built : [],
  );
  return {
    ...{ indexer, binary, source, signing, tests: own.flatMap((one) => one.tests) },
    sboms: await signedSboms(build, format, gather([source, binary]), described),
    names: all.flatMap(({ built }) => binariesOf(built.pkg)[0]?.name ?? []),
  };
}

/** A repository is made to be published, so it has the sources only if they are open, or if it is told so. */
function sourceIn({ recipe: repository }: Build, { build: { recipe }, built }: Made): State {
  const isWanted = recipe.package_config?.source ?? repository.package_config?.source ?? hasOpenSources(recipe);
  return isWanted ? publishedSource(built) : scratch;
}

/** For the builds whose packages are in one index. */
export function layoutOf(
  builds: readonly [Build, ...Build[]],
  { kind, architecture }: RepositoryFormat,
  isFlat: boolean,
): IndexLayout {
  const [{ key, recipe }] = builds;
  return { kind, isFlat, distro: key, architectures: builds.map(architecture), name: repositoryName(recipe) };
}
