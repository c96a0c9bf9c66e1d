/** `lives` and `runs`: the user who owns the application, and the one who runs it. */

import { BUSYBOX_ACCOUNTS } from '../../pack/index.ts';
import { type Dictionary, fail, locate, overlay, type Problem, type Variant } from '../../spec/index.ts';
import { program, runProgram } from '../exec/program.ts';
import accountsScript from './accounts.sh';
import { type Draft, labelOf, withArguments } from './draft.ts';
import { expand } from './expand.ts';
import { refine } from './refine.ts';
import type { Accounts, User } from './resolved.ts';

/** Where builders install what is not part of the application's folder. */
export const LIBRARIES = '/opt/lib';

export function accountsOf({ lives, runs }: Variant, args: Dictionary<string>): Accounts {
  const owner = { in: '/srv/app', as: 'somebody', uid: 65533, gid: 65533 };
  const runner = { as: 'runuser', uid: 900, gid: 900 };
  return {
    lives: overlay<Accounts['lives']>(refine<Accounts['lives']>(owner, lives), userGiven('LIVES', args)),
    runs: overlay<Accounts['runs']>(refine<Accounts['runs']>(runner, runs), userGiven('RUNS', args)),
  };
}

/** A number of 0 counts as not given, so the image would get another user than the recipe names. */
export function checkAccounts(layer: Variant): void {
  for (const key of ['lives', 'runs'] as const) {
    for (const id of (['uid', 'gid'] as const).filter((one) => layer[key]?.[one] === 0)) {
      const argument = `${key}_${id}=0`.toUpperCase();
      fail(
        `a recipe cannot choose root's "${id}": give another, or pass --build-arg ${argument}`,
        locate(layer[key], id),
      );
    }
  }
}

function userGiven(prefix: string, args: Dictionary<string>): Partial<User> {
  const given = (name: string, pattern: RegExp, expected: string): string | undefined => {
    const value = args[`${prefix}_${name}`];
    if (value && !pattern.test(value)) fail(`the build argument ${prefix}_${name} is "${value}": pass ${expected}`);
    return value || undefined;
  };
  const [uid, gid] = ['UID', 'GID'].map((name) => given(name, /^\d{1,10}$/, 'a number')).map((id) => id && Number(id));
  return { as: given('AS', /^\w[\w.-]*$/, 'a user name'), uid, gid } as Partial<User>;
}

/** A user or group whose number the base already has is used as it is. */
export function withAccounts(given: Draft): Draft {
  const { lives, runs } = given.variant;
  const draft = withArguments(given, { ...variablesOf('LIVES', lives), ...variablesOf('RUNS', runs) });
  const { build, state, variant } = draft;
  const args = [lives, runs].flatMap(({ as, uid, gid }) => [as, String(uid), String(gid)]);
  const creator = program('accounts.sh', accountsScript, { 'busybox.sh': BUSYBOX_ACCOUNTS });
  const refused = (user: User): Problem => ({
    message: `the user ${user.as} cannot be created: if the base has it, give its "uid" and "gid" too`,
    at: locate(user, 'as') ?? locate(variant, 'base'),
  });
  // Without the build arguments, so that changing one of them does not run it again.
  const bare = { ...state, env: { PATH: draft.env.PATH ?? '' } };
  const { root } = runProgram(build, bare, creator, [...args, expand(lives.in, state.env), LIBRARIES], {
    name: `${labelOf(draft)} create the users`,
    at: [locate(variant, 'base')],
    failures: {
      no_tools: {
        message: 'this base has neither useradd and groupadd nor BusyBox: choose one that has',
        at: locate(variant, 'base'),
      },
      lives: refused(lives),
      runs: refused(runs),
    },
  });
  return { ...draft, state: { ...state, output: root.output } };
}

function variablesOf(prefix: string, { as, uid, gid }: User): Dictionary<string> {
  return { [`${prefix}_AS`]: as, [`${prefix}_UID`]: String(uid), [`${prefix}_GID`]: String(gid) };
}
