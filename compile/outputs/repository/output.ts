/** `<distro>/repo` and `<distro>/repo/<pool>`. */
import { copy, file, type State, scratch } from '../../../llb/index.ts';
import { type Dictionary, fail, locate } from '../../../spec/index.ts';
import { folderOf } from '../../exec/mounts.ts';
import type { RepositoryFormat } from '../../formats/index.ts';
import type { Output } from '../../model/output.ts';
import type { Format } from '../../packages/format.ts';
import { gather } from '../../packages/gather.ts';
import type { Signing } from '../../signing/sign.ts';
import { gate } from '../../testing/gate.ts';
import type { Indexer } from './local-repository.ts';
import { addToRepository, siteFor } from './publish.ts';
import { layoutOf, stockOf } from './stock.ts';

export function repositoryOutputs(
  format: Format,
  repository: RepositoryFormat,
  pools: readonly string[],
): Dictionary<Output> {
  const ofPools = pools.map((pool) => [`repo/${pool}`, repositoryOutput(format, repository, pool)]);
  return { repo: repositoryOutput(format, repository), ...Object.fromEntries(ofPools) };
}

function repositoryOutput(format: Format, repository: RepositoryFormat, pool?: string): Output {
  return {
    description: pool ? `A repository of the pool ${pool}` : 'A repository of the packages, with its index',
    async plan(build) {
      const { indexer, binary, source, signing, sboms, tests } = await stockOf(build, format, repository, { pool });
      const packages = gather([source, binary]);
      const fresh = await repository.index(build, {
        ...indexer,
        packages,
        name: 'index the repository',
        makesDeltas: true,
      });
      const remembers = (await siteFor(build, signing)) || build.recipe.release?.origin;
      const state = await (remembers ? added : alone)(indexer, fresh, signing);
      return { state: gate(gather([state, sboms]), tests) };
    },
  };
}

async function alone({ build, repository }: Indexer, fresh: State, signing: Signing | undefined): Promise<State> {
  if (!signing?.index) return fresh;
  const manifests = repository.manifests(build).map((path) => copy(fresh, path, path));
  const signed = await signing.index(file(scratch, manifests, { name: '[internal] select the index' }));
  return file(fresh, [copy(signed, '/', '/', { contentsOnly: true })], { name: '[internal] add the signatures' });
}

async function added(
  { build, repository, tools }: Indexer,
  fresh: State,
  signing: Signing | undefined,
): Promise<State> {
  const { recipe, options, key } = build;
  if ((options.platforms?.length ?? 0) > 1 && (await siteFor(build, signing)))
    fail(
      `${key}/repo has a repository for each platform, and can add to only one: build one platform, or the target release`,
      locate(recipe.release, 'url'),
    );
  const layout = layoutOf([build], repository, true);
  const { files, report } = await addToRepository(build, {
    layout,
    folder: '',
    label: 'the repository',
    fresh,
    tools,
    signing,
    managers: repository.managers,
  });
  const obsolete = report?.dropped.map((path) => `${path}\n`).join('') ?? '';
  return gather([files, recipe.release?.keep ? folderOf({ 'obsolete.txt': obsolete }) : scratch]);
}
