/** The contenders that build on the engine. */
import { cp } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { registryAddress } from '../../test/harness/daemons.ts';
import { type Build, progressOf } from '../builders/builder.ts';
import type { Setting } from '../trial.ts';
import type { Case, Contender } from '../workload.ts';

/** This Tinsmith, an earlier one, or a peer. `tinsmith build` has no frontend but this Tinsmith's. */
export async function frontendContender(setting: Setting, name: string, image: string): Promise<Contender> {
  const { builder, workload, folders, inputs } = setting;
  const cache = `bench/${name}:${basename(folders.home)}`;
  const settings = `type=registry,mode=max,ref=${await registryAddress()}/${cache}`;
  const isCurrent = name === 'tinsmith';
  const command = isCurrent ? builder.command : undefined;
  return {
    name,
    cache,
    skips: ({ usesCommand = false }) => usesCommand && !command,
    async build(one) {
      const { target = workload.target, sends, registryCache, usesCommand } = one;
      const args = {
        ...inputs.args,
        ...(sends && { TINSMITH_RESEND: sends === 'all' ? '1' : '0' }),
        // Dalec and an earlier Tinsmith refuse an argument that they do not know.
        ...(registryCache && isCurrent && { TINSMITH_EXPORT_CACHES: '1' }),
      };
      const build: Build = {
        ...buildOf(setting, name, 'recipe.yml', one),
        frontend: { image, target, args },
        ...(registryCache && { cache: { direction: registryCache, settings } }),
      };
      return progressOf(await (usesCommand && command ? command(build) : builder.build(build)));
    },
  };
}

/** The Dockerfile that was written for the job. It has only the workload's own target. */
export async function dockerfileContender(setting: Setting, path: string): Promise<Contender> {
  const [name, recipe] = ['dockerfile', 'Dockerfile'];
  await cp(path, join(setting.folders.context, recipe));
  return {
    name,
    recipe,
    skips: ({ target }) => target !== undefined,
    build: async (one) => progressOf(await setting.builder.build(buildOf(setting, name, recipe, one))),
  };
}

function buildOf({ workload, folders, inputs }: Setting, name: string, file: string, { notes }: Case): Build {
  const files = `type=${notes?.includes('image') ? 'tar' : 'local'},dest=${folders.out}`;
  const flags = [
    `--output=${workload.variantBase ? `type=image,name=${name}` : files}`,
    `--progress=${workload.timesSteps ? 'rawjson' : 'plain'}`,
    ...Object.entries(inputs.secrets ?? {}).map(([id, path]) => `--secret=id=${id},src=${path}`),
  ];
  return { context: folders.context, file, flags };
}
