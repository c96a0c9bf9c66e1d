/** A variant's image, made in Blubber's phases: root sets the system up, the owner builds, and another user runs it. */

import { scratch } from '../../llb/index.ts';
import { isBlubbers, locate } from '../../spec/index.ts';
import { standardLabels } from '../images/labels.ts';
import { platformArguments } from '../model/arguments.ts';
import type { Compilation, VariantImage } from '../model/build.ts';
import type { Rootfs } from '../model/host.ts';
import { emptyConfig, environmentOf, processSettings } from '../model/image-config.ts';
import { baseImage } from '../model/platforms.ts';
import { describeEdit } from '../steps/edit.ts';
import { schedule } from '../steps/order.ts';
import { imageNameOf } from '../workers/worker.ts';
import { withAccounts } from './accounts.ts';
import { withApk } from './apk.ts';
import { withApt } from './apt.ts';
import { withBuildPackages } from './build-packages.ts';
import { type Bound, buildersOf } from './builders.ts';
import { requestLocalCopies, withCopies } from './copies.ts';
import { type Draft, withArguments, withEnvironment, withFolder, withUser } from './draft.ts';
import { installedBy, withInstall } from './install.ts';
import type { Resolved } from './resolved.ts';

/** The release of Blubber whose files are understood. Tools read it from the image. */
const BLUBBER_VERSION = '1.8.0+tinsmith';

export async function buildVariant(build: Compilation, variant: Resolved): Promise<VariantImage> {
  const { platform, options } = build;
  const installed = installedBy(build, variant);
  const ref = variant.base || (installed && (await imageNameOf(installed)));
  const [base] = await Promise.all([
    ref && ref !== 'scratch' ? baseImage(build, ref, locate(variant, 'base')) : undefined,
    // Reading .dockerignore takes a turn with the client, which can overlap with resolving the base.
    requestLocalCopies(build, variant),
  ]);
  const env = environmentOf((base?.config ?? emptyConfig(platform)).config?.Env);
  const { SOURCE_DATE_EPOCH } = options.args;
  const given = Object.entries(variant.arguments ?? {}).map(([name, value]) => [name, options.args[name] ?? value]);
  const builders = schedule(options, buildersOf(variant));

  let draft: Draft = { build, variant, env, state: { ...(base?.state ?? scratch), platform, env } };
  if (base) draft = withEnvironment(draft, { HOME: '/root' });
  draft = withArguments(draft, {
    ...platformArguments(platform, options),
    ...(SOURCE_DATE_EPOCH && { SOURCE_DATE_EPOCH }),
    ...Object.fromEntries(given),
  });
  if (!base) return imageOf(await withoutSystem(await withInstall(draft, installed), builders));

  const { lives, runs } = variant;
  draft = await withInstall(withAccounts(await withApk(await withApt(draft))), installed);
  draft = await withBuildPackages(draft, (root) =>
    withBuilders(withEnvironment(withFolder(withUser(root, lives), lives.in), runs.environment), builders),
  );
  draft = await withCopies(draft);
  if (!runs.insecurely) draft = withUser(draft, runs);
  draft = builders.reduce((before, { finish }) => finish(before), draft);
  return imageOf(runs.in ? withFolder(draft, runs.in) : draft, base);
}

async function withBuilders(given: Draft, builders: readonly Bound[]): Promise<Draft> {
  let draft = given;
  for (const { prepare } of builders) draft = await prepare(draft);
  return draft;
}

/** Nothing can run without a base. As in Blubber that is no error, for the top of a recipe applies to every variant. */
async function withoutSystem(draft: Draft, builders: readonly Bound[]): Promise<Draft> {
  const { build, variant } = draft;
  const edits = builders.filter(({ settings }) => describeEdit(settings as object));
  const own = build.recipe.variants?.[variant.name] ?? {};
  const keys = [
    'apt',
    'apk',
    'build_packages',
    'runs',
    'builders',
    'builder',
    'node',
    'php',
    'python',
    'ruby',
  ] as const;
  for (const key of keys.filter((one) => own[one] && (!one.startsWith('builder') || edits.length < builders.length))) {
    const message = `"${key}" has no effect in "${variant.name}", which has no base to run anything in: give it a "base", or remove the key`;
    // Blubber ignores them too. An image of copies alone works without an account to run as.
    const onlyWarns = isBlubbers(build.recipe) || key === 'runs';
    build.host.warn({ name: 'idle-key', message, at: locate(own, key), onlyWarns });
  }
  return withCopies(await withBuilders(draft, edits));
}

function imageOf({ build, variant, state, env, account }: Draft, base?: Rootfs): VariantImage {
  const inherited = base?.config ?? emptyConfig(build.platform);
  const labels = { 'blubber.variant': variant.name, 'blubber.version': BLUBBER_VERSION };
  const config = {
    ...inherited.config,
    Env: Object.entries(env).map(([name, value]) => `${name}=${value}`),
    ...(state.user && { User: state.user }),
    ...(state.dir && { WorkingDir: state.dir }),
    ...(variant.entrypoint?.length && { Entrypoint: variant.entrypoint, Cmd: undefined }),
    ...processSettings(variant, inherited.config),
    Labels: { ...inherited.config?.Labels, ...standardLabels(build.recipe), ...labels, ...build.options.labels },
  };
  return { state, account, base: base?.state, config: { ...inherited, config } };
}
