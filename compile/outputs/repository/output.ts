/** `<distro>/repo` and `<distro>/repo/<pool>`. */
import { copy, file, type State, scratch } from '../../../llb/index.ts';
import { type Dictionary, fail, locate, suggest } from '../../../spec/index.ts';
import type { RepositoryFormat } from '../../formats/index.ts';
import { testsWith } from '../../images/packages.ts';
import { argumentsFor } from '../../model/arguments.ts';
import type { Build } from '../../model/build.ts';
import type { Output } from '../../model/output.ts';
import { buildPackage } from '../../packages/build-package.ts';
import type { Format } from '../../packages/format.ts';
import { gather } from '../../packages/gather.ts';
import { type Signing, sign, signingOf } from '../../signing/sign.ts';
import { gate } from '../../testing/gate.ts';
import { toolbox } from '../../workers/worker.ts';
import { wantsSbom, withSboms } from '../sbom/index.ts';
import { buildMembers, type Contribution } from './build-members.ts';
import { type Indexer, indexed } from './local-repository.ts';
import { type Member, membersOf } from './members.ts';
import { graphOf, installNeeds } from './order.ts';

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
      const indexer = { build, format, repository, tools: (await toolbox(build, ['indexing'])).state };
      const all = await contributions(indexer, pool);
      const { state: finished, signing } = await signedAll(build, format, all);
      let state = indexed(indexer, finished, 'index the repository');
      if (signing?.files) {
        const manifest = file(scratch, [copy(state, repository.manifest, repository.manifest)], {
          name: '[internal] select the index',
        });
        const signatures = copy(signing.files(manifest, 'sign the index'), '/', '/', { contentsOnly: true });
        state = file(state, [signatures], { name: '[internal] add the signatures' });
      } else if (signing) {
        const message = 'the index is not signed, as a frontend signs packages only: a "gpg" signer signs both';
        build.host.warn({ name: 'unsigned-index', message, at: locate(build.recipe.package_config, 'signer') });
      }
      const described = all.filter((one) => wantsSbom(build.recipe) || wantsSbom(one.build.recipe));
      return {
        state: gate(
          await withSboms(
            build,
            format,
            state,
            described.map(({ built }) => built),
          ),
          all.flatMap(({ tests }) => tests),
        ),
      };
    },
  };
}

/** A recipe's unsigned packages, without their tests. */
export type Made = Omit<Contribution, 'tests'>;

/** Those of the recipe, or of all that it lists. */
export async function builtPackages(
  build: Build,
  format: Format,
  repository: RepositoryFormat | undefined,
): Promise<Made[]> {
  if (!build.recipe.repository) return [{ build, built: await buildPackage(build, format) }];
  if (!repository) fail(`${build.key} has no repositories: build each recipe by itself, or choose a distro`);
  return contributions({ build, format, repository, tools: (await toolbox(build, ['indexing'])).state });
}

/** By the build's own signer if it has one, and else by each recipe's. */
export async function signedAll(
  build: Build,
  format: Format,
  all: readonly Made[],
): Promise<{ state: State; signing: Signing | undefined }> {
  const unsigned = all.map(({ build, built }) => ({
    build,
    binary: built.binary.files,
    source: built.source ?? scratch,
  }));
  const signing = await signingOf(build, format.signatures);
  const signed = await (signing?.packages(unsigned) ??
    Promise.all(unsigned.map((own) => sign(own.build, format.signatures, own.binary, own.source))));
  return { state: gather(signed.flatMap(({ source, binary }) => [source, binary])), signing };
}

async function contributions(indexer: Indexer, pool?: string): Promise<Contribution[]> {
  const { build, format } = indexer;
  const { document, recipe, key, distro, platform, options } = build;
  const names = pool === undefined ? undefined : namesIn(build, pool);
  if (!recipe.repository) {
    const built = await buildPackage(build, format);
    return [{ build, built, tests: await testsWith(build, format, built.binary) }];
  }

  const graph = graphOf(await membersOf(document, recipe, argumentsFor(key, platform, options)), key, distro, platform);
  const wanted = new Set<Member>([...graph.needs.keys()].filter(({ name }) => names?.has(name) ?? true));
  // A set is iterated over what is added meanwhile.
  for (const member of wanted) for (const need of installNeeds(graph.needs, member)) wanted.add(need.member);
  if (wanted.size === 0)
    fail(`this repository would be empty on ${key}: list a recipe that is not skipped`, locate(recipe, 'repository'));
  return buildMembers(indexer, graph, [...wanted]);
}

function namesIn({ recipe }: Build, pool: string): Set<string> {
  const { pools = {} } = recipe.repository ?? {};
  if (!Object.hasOwn(pools, pool))
    fail(`there is no pool "${pool}": ${suggest(pool, Object.keys(pools))}`, locate(recipe.repository, 'pools'));
  return new Set(pools[pool]);
}
