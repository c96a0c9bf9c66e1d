import type { State } from '../../llb/index.ts';
import { type Dictionary, isBlubbers, type Location, type StepFields } from '../../spec/index.ts';
import { hintsFor } from '../exec/diagnose.ts';
import type { Account, Compilation } from '../model/build.ts';
import { runStep, type StepOptions } from '../steps/step.ts';
import { expand, expandTogether } from './expand.ts';
import type { Resolved } from './resolved.ts';

/** A variant on its way through the phases. */
export interface Draft {
  readonly build: Compilation;
  readonly variant: Resolved;
  /** Its variables are those of the builders: the image's, and the build arguments. */
  readonly state: State;
  /** The image's variables. */
  readonly env: Dictionary<string>;
  /** Who runs commands and owns copies. Absent for root, whose copies keep their owners. */
  readonly account?: Account | undefined;
}

/** Sets variables for the rest of the build, and not in the image. */
export function withArguments(draft: Draft, values: Dictionary<string>): Draft {
  return { ...draft, state: { ...draft.state, env: { ...draft.state.env, ...values } } };
}

/** Sets variables for the rest of the build, and in the image. */
export function withEnvironment(draft: Draft, values: Dictionary<string> = {}): Draft {
  if (isBlubbers(draft.build.recipe)) return withBlubbersEnvironment(draft, values);
  const expanded = expandTogether(values, draft.state.env);
  return withArguments({ ...draft, env: { ...draft.env, ...expanded } }, expanded);
}

/** A builder's values see those before them in the alphabet, and the image's see none of this set. */
function withBlubbersEnvironment(draft: Draft, values: Dictionary<string>): Draft {
  const env = { ...draft.env };
  const building = { ...draft.state.env };
  for (const [name, value] of Object.entries(values).sort(([a], [b]) => (a < b ? -1 : 1))) {
    env[name] = expand(value, draft.state.env);
    building[name] = expand(value, building);
  }
  return { ...draft, env, state: { ...draft.state, env: building } };
}

export function withUser(draft: Draft, { as, uid, gid }: Resolved['runs' | 'lives']): Draft {
  const switched = { ...draft, account: { uid, gid }, state: { ...draft.state, user: String(uid) } };
  return withEnvironment(switched, { HOME: `/home/${as}` });
}

export function withFolder(draft: Draft, path: string): Draft {
  return { ...draft, state: { ...draft.state, dir: expand(path, draft.state.env) } };
}

export function labelOf({ variant }: Draft): string {
  return `[${variant.name}]`;
}

export function withStep(draft: Draft, step: StepFields, options: Pick<StepOptions, 'mounts' | 'at'>): Draft {
  const { build, state, account } = draft;
  // Blubber goes on after a line that fails.
  const shell = ['/bin/sh', isBlubbers(build.recipe) ? '-c' : '-ec'];
  const all = { ...options, label: labelOf(draft), shell, online: true, account };
  const hints: StepOptions['hints'] = (isOnline) =>
    hintsFor(
      draft.variant.apk?.packages?.length || /alpine/.test(draft.variant.base ?? '') ? 'apk.packages' : 'apt.packages',
      isOnline,
    );
  return { ...draft, state: runStep(build, state, step, { ...all, hints }).root };
}

/** Runs each command as a step of its own. */
export function withCommands(draft: Draft, commands: readonly string[], at: Location | undefined): Draft {
  return commands.reduce((before, command) => withStep(before, { command }, { at: [at] }), draft);
}
