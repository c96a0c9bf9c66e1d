import { setTimeout } from 'node:timers/promises';
import { allowing, compile, gate, isRelease, lockJobs, writeLock } from '../compile/index.ts';
import type { Platform, State } from '../llb/index.ts';
import { SUMMARY_KEY } from '../pack/index.ts';
import type { gateway } from '../proto/index.ts';
import { failingAgain } from './debug.ts';
import { statusOf } from './errors.ts';
import { type SaveCaches, withExportedCaches } from './exported-caches.ts';
import { forward } from './forward.ts';
import { type Gateway, gatewayOver } from './gateway.ts';
import { readRequest } from './request.ts';
import { type Built, builtFrom, type PlacedPlan, resultOf } from './result.ts';
import { looseRecipe, openSession, type Session } from './session.ts';
import { answer } from './subrequests/index.ts';
import { connect } from './transport.ts';

/** One build, from connecting to BuildKit to handing it the result or the error. */
export async function serve(env: NodeJS.ProcessEnv): Promise<void> {
  const client = gatewayOver(connect());
  const outcome = await handle(client, env).then(
    (result) => ({ result }),
    (error: unknown) => ({ error: statusOf(error) }),
  );
  await client.finish(outcome);
}

async function handle(client: Gateway, env: NodeJS.ProcessEnv): Promise<gateway.IResult> {
  const request = readRequest(env);
  const session = await openSession(client, request);
  if (request.subrequest) return answer(request.subrequest, session);
  return (
    forward(session) ??
    withExportedCaches(session, (saveCaches) => build(session, saveCaches))
      .catch(session.warnings.rethrow)
      .catch((error: unknown) => failingAgain(session.engine, error))
      .finally(session.warnings.shown)
  );
}

/**
 * How long the engine may go on after an audit has refused. Just then it commits the staged files, and if it is cancelled in
 * that, later builds fail with "snapshot does not exist".
 */
const GRACE_MS = 1000;

async function build(session: Session, saveCaches: SaveCaches): Promise<gateway.IResult> {
  const { engine, host, warnings, audits, document, options, platforms } = session;
  const { target, ignored, multiPlatform } = engine.request;
  const idle = (message: string): void => allowing(host, looseRecipe(session)).warn({ name: 'idle-option', message });
  for (const flag of ignored) idle(`${flag} has no effect on a recipe`);

  const plansFor = async (platform: Platform): Promise<PlacedPlan[]> => {
    const plan = await compile(document, target, platform, options, host);
    return [plan, ...(plan.others ?? [])].map((one) => ({ ...one, platform: one.platform ?? platform }));
  };
  const jobs = lockJobs(document, target, engine.request.platforms, options);
  // One lock has all platforms, and so has one release.
  const isOne = jobs || isRelease(document, target, options);
  const plans = jobs
    ? [{ state: await writeLock(document, jobs, options, host), platform: platforms[0] }]
    : (await Promise.all((isOne ? platforms.slice(0, 1) : platforms).map(plansFor))).flat();
  const isImage = plans.some(({ config }: PlacedPlan) => config);
  if (!isImage && Object.keys(options.labels ?? {}).length > 0)
    idle(`--label has no effect on ${target}, which is files and no image`);
  warnings.enforce();

  const solve = (state: State): Promise<gateway.IRef> => engine.build(state);
  // Without the file lists in an exported cache, the next audit would have to build everything again.
  const kept = isImage ? undefined : audits.run();
  const audited = kept?.done ?? audits.runByKind().then(() => undefined);
  // BuildKit 0.25 and later import a cache that has two ends in a random order, and lose links of the second: see
  // addItemToStorage in its cache/remotecache/v1.
  const joined = (state: State): State => (kept ? gate(state, [kept.lists], 'the file list') : state);
  const buildAll = (by: typeof solve): Promise<Built[]> =>
    Promise.all(plans.map((plan) => builtFrom(by, { ...plan, state: joined(plan.state) })));
  const building = buildAll(solve);
  const judged = audited.then((ref) => {
    warnings.enforce();
    return ref;
  });
  const [lists, plain] = await Promise.all([judged, building]).catch(async (error: unknown) => {
    await Promise.race([Promise.allSettled([judged, building]), setTimeout(GRACE_MS, undefined, { ref: false })]);
    throw error;
  });
  for (const name of engine.unmatchedFilters)
    idle(`--no-cache-filter ${name} matches nothing: give a step's name, or the first word of a progress line`);
  warnings.enforce();
  const withCaches = await saveCaches();
  const built = withCaches ? await buildAll(withCaches) : plain;
  const result = resultOf(built, (multiPlatform && !isOne) || built.length > 1, lists, options.args.SOURCE_DATE_EPOCH);
  const summary = audits.summary();
  return summary ? { ...result, metadata: { ...result.metadata, [SUMMARY_KEY]: Buffer.from(summary) } } : result;
}
