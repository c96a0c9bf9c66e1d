import { posix } from 'node:path';
import type { State } from '../../llb/index.ts';
import { fail, isBlubbers, locate, overlay, sbomRequest } from '../../spec/index.ts';
import { runProcess } from '../exec/process.ts';
import { buildFor } from '../formats/build-for.ts';
import { reproducible } from '../images/reproducible.ts';
import { refuseSecretArguments } from '../images/secret-arguments.ts';
import { withVolumeFolders } from '../images/volumes.ts';
import type { Compilation, VariantImage } from '../model/build.ts';
import type { Plan } from '../model/output.ts';
import { layersOf } from '../secrets/layers.ts';
import { warnOfKeys } from '../secrets/made-keys.ts';
import { refusePasswords } from '../secrets/made-passwords.ts';
import { isInstallation } from '../secrets/second-installation.ts';
import { gate } from '../testing/gate.ts';
import { runTests, testsOf } from '../testing/tests.ts';
import { resolveVariant } from './resolve.ts';
import type { Resolved } from './resolved.ts';
import { scanned } from './sbom.ts';

/** A variant as the target of a build. Only then do its tests run, and its entrypoint if the client asks. */
export async function planVariant(build: Compilation, name: string): Promise<Plan> {
  const variant = resolveVariant(build.recipe, name, build.options.args);
  const image = await build.variant(name);
  const { state, config } = image;
  refuseSecretArguments(build, config, variant);
  const tests = testsOf(build, variant.tests ?? []).map((test) =>
    overlay(test, { dir: posix.resolve('/', state.dir ?? '', test.dir ?? '') }),
  );
  const passed = tests.length > 0 ? await runTests(buildFor(build), tests, { ...image, variant: name }) : [];
  const whole = withVolumeFolders(build, image, (service) => service.variant === name);
  const result = reproducible(build, afterRunning(build, variant, { ...image, state: whole }), image.base);
  const lists = [variant.apt?.packages, variant.apk?.packages, variant.install];
  const installing = lists.find((list) => Object.keys(list ?? {}).length > 0);
  if (installing) {
    const at = locate(installing) ?? locate(build.recipe.variants, name);
    warnOfKeys(build, result, at);
    // Before the builders, so that an edit does not repeat the search.
    const output = layersOf(whole).layers.findLast(isInstallation) ?? whole.output;
    refusePasswords(build, 'image', { output }, at, { state: whole });
  }
  return {
    state: gate(result, passed),
    config,
    attestations: isBlubbers(build.recipe) && !sbomRequest(build.recipe) ? await scanned(build, result) : [],
  };
}

function afterRunning(build: Compilation, variant: Resolved, { state, config }: VariantImage): State {
  const { run } = build.options;
  if (!run) return state;
  const at = locate(variant, 'entrypoint') ?? locate(build.recipe.variants, variant.name);
  const args = [...(config.config?.Entrypoint ?? []), ...run.args];
  if (args.length === 0) fail(`"${variant.name}" has nothing to run: add "entrypoint", or pass entrypoint-args`, at);
  const name = `[${variant.name}] run ${args.join(' ')}`;
  return runProcess(build, state, args, { name, env: run.env, online: true, ignoreCache: true, at: [at] }).root;
}
