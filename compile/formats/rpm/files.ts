import { fail } from '../../../spec/index.ts';
import type { Program } from '../../exec/program.ts';
import { program } from '../../exec/program.ts';
import { table } from '../../exec/shell.ts';
import type { Content } from '../../packages/contents.ts';
import type { Package } from '../../packages/package.ts';
import { LIST_READER, ownerFields, ownersIn } from '../../packages/staging/file-list.ts';
import dropEmptyScript from './drop-empty.sh';
import filesAwk from './files.awk';
import installScript from './install.sh';

/** Run as `install.sh STAGED BUILDROOT TIME`. */
export function installProgram(pkg: Package): Program {
  return program('install.sh', installScript, {
    ...LIST_READER,
    'files.awk': filesAwk,
    'drop-empty.sh': dropEmptyScript,
    packages: table([pkg, ...pkg.subPackages].map(({ name }) => name)),
    owners: table(ownersIn(pkg.contents).map((content) => [...ownerFields(content), ownerNames(pkg, content)])),
  });
}

/** `user,group`. An rpm holds owners by name alone. */
function ownerNames({ users, groups }: Package, { user, group, at }: Content): string {
  const named = (owner = 'root', accounts: readonly { name: string; uid?: number; gid?: number }[]): string =>
    /\D/.test(owner)
      ? owner
      : (accounts.find(({ uid, gid }) => (gid ?? uid) === Number(owner))?.name ??
        fail(`an rpm names its owners: write a name, or give ${owner} to one of "users" or "groups"`, at));
  return `${named(user, users)},${named(group, [...groups, ...users])}`;
}
