/** The repositories of one of a release's targets. */
import type { State } from '../../../llb/index.ts';
import type { IndexKind } from '../../../pack/index.ts';
import { type KnownDistro, type RepositoryFormat, repositoryName } from '../../formats/index.ts';
import type { Build } from '../../model/build.ts';
import type { Format } from '../../packages/format.ts';
import { gather } from '../../packages/gather.ts';
import { type Added, addToRepository } from '../repository/publish.ts';
import { layoutOf, type Stock, stockOf } from '../repository/stock.ts';
import { keyringOf } from './keyring.ts';
import type { Offer } from './page.ts';

export interface Repository extends Added {
  readonly folder: string;
  /** The folder of its index. */
  readonly label: string;
}

export interface Stocked {
  readonly offer: Offer;
  /** For each platform. */
  readonly stocks: readonly Stock[];
  readonly repositories: readonly Repository[];
}

/** Users' machines hold these addresses, so they never change. apk adds the architecture by itself. */
const FOLDERS: Readonly<Partial<Record<IndexKind, (distro: string, architecture: string) => string>>> = {
  apt: () => 'apt/',
  rpm: (distro, architecture) => `rpm/${distro}/${architecture}/`,
  apk: (distro) => `apk/${distro}/`,
  pacman: (_, architecture) => `pacman/${architecture}/`,
  eopkg: () => 'eopkg/',
};

/** `builds` are those of one target, one for each platform. */
export async function repositoriesOf(
  builds: readonly Build<KnownDistro>[],
  format: Format,
  repository: RepositoryFormat,
): Promise<Stocked> {
  const { kind } = repository;
  const stocks = await Promise.all(
    builds.map((build) =>
      stockOf(build, format, repository, {
        more: (signing) => keyringOf(build, format, kind, signing?.index && signing.keys),
      }),
    ),
  );
  const [first, ...others] = stocks as [Stock, ...Stock[]];
  const { build } = first.indexer;

  async function add(
    some: readonly [Stock, ...Stock[]],
    packages: State,
    architecture = repository.architecture(some[0].indexer.build),
  ): Promise<Repository> {
    const [{ indexer, signing }] = some;
    const layout = layoutOf(some.map((one) => one.indexer.build) as [Build], repository, false);
    const folder = FOLDERS[kind]?.(build.key, architecture) ?? '';
    const label = { apt: `apt/dists/${build.key}`, apk: folder + architecture }[kind as string] ?? folder.slice(0, -1);
    const fresh = await repository.index(indexer.build, {
      ...indexer,
      packages,
      name: `[internal] describe the packages of ${label}`,
    });
    const defaultOrigin = build.recipe.vendor?.replace(/\s+/g, ' ').trim() || repositoryName(build.recipe);
    return {
      folder,
      label,
      ...(await addToRepository(indexer.build, {
        layout,
        folder,
        label,
        fresh,
        tools: indexer.tools,
        signing,
        defaultOrigin,
        managers: repository.managers,
      })),
    };
  }

  // Where the platforms make a file of one name, the first one's counts. It is copied last.
  const repositories =
    kind === 'apt'
      ? [add([first, ...others], gather([first.source, ...stocks.map(({ binary }) => binary).reverse()]))]
      : [
          ...stocks.map((one) => add([one], one.binary)),
          ...(first.source.output ? [add([first], first.source, 'SRPMS')] : []),
        ];
  const offer = {
    ...{
      kind,
      distro: build.key,
      title: repository.audience ?? build.distro.title,
      managers: repository.managers ?? [],
    },
    ...{ packages: first.names, keys: first.signing?.index && first.signing.keys },
  };
  return { offer, stocks, repositories: await Promise.all(repositories) };
}
