import type { Location, Recipe } from '../../../spec/index.ts';
import type { Warning } from '../../model/warnings.ts';

/** Accounts that a system has from the start. */
const BUILT_IN =
  /^(\d+|adm|audio|backup|bin|daemon|dialout|disk|games|lp|mail|man|nobody|nogroup|operator|root|shadow|staff|sudo|sys|tty|users|utmp|video|wheel|www-data)$/;

interface Owned {
  readonly user?: string | undefined;
  readonly group?: string | undefined;
  readonly at: Location | undefined;
}

/** `declared` are the accounts that the packaged files make, and `lacked` the usual ones that this system does not have. */
export function unknownAccount(
  recipe: Recipe,
  declared: readonly string[],
  { user, group, at }: Owned,
  lacked: readonly string[] = [],
): Warning | undefined {
  // Either of these may make the account.
  if (recipe.dependencies?.runtime || recipe.dependencies?.scripts || recipe.scripts) return undefined;
  const { users = [], groups = [] } = recipe.artifacts ?? {};
  const made = [...declared, ...[...users, ...groups].map(({ name }) => name)];
  const name = [user, group].find((one) => one && !made.includes(one) && (lacked.includes(one) || !BUILT_IN.test(one)));
  if (!name) return undefined;
  return { name: 'unknown-account', message: `nothing makes the account "${name}": add it to "users" or "groups"`, at };
}
