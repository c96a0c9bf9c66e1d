/** eopkg runs no script. On Solus, usysconf applies these two kinds of file after each installation. */
import type { Package } from '../../packages/package.ts';
import type { StagedMember } from '../kit/staged.ts';

/** For sysusers.d. */
export function declaredAccounts({ users, groups }: Package): string {
  return [
    ...groups.map(({ name, gid = '-' }) => `g ${name} ${gid}\n`),
    ...users.map(({ name, uid = '-', home }) => `u ${name} ${uid} - ${quoted(home ?? '/nonexistent')}\n`),
  ].join('');
}

/** For tmpfiles.d. A first installation unpacks the files before their owners are made. */
export function declaredOwners(members: readonly StagedMember[]): string {
  const isNamed = (name: string): boolean => name !== '' && name !== 'root';
  return members
    .filter(({ user, group }) => isNamed(user) || isNamed(group))
    .map(({ path, mode, user, uid, group, gid }) => {
      const pattern = quoted(`/${path.replace(/[\\*?[\]{}]/g, '\\$&')}`);
      return `z ${pattern} ${mode.toString(8).padStart(4, '0')} ${user || uid} ${group || gid}\n`;
    })
    .join('');
}

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&').replaceAll('%', '%%')}"`;
}
