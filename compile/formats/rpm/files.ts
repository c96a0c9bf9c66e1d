import { fail } from '../../../spec/index.ts';
import type { Program } from '../../exec/program.ts';
import { program } from '../../exec/program.ts';
import { table } from '../../exec/shell.ts';
import type { Content } from '../../packages/contents.ts';
import type { Package } from '../../packages/package.ts';
import { accountsFile, LIST_READER } from '../../packages/staging/file-list.ts';
import dropEmptyScript from './drop-empty.sh';
import filesAwk from './files.awk';
import installScript from './install.sh';

/** Run as `install.sh STAGED BUILDROOT TIME`. */
export function installProgram(pkg: Package): Program {
  for (const content of pkg.contents) checkOwner(pkg, content);
  return program('install.sh', installScript, {
    ...LIST_READER,
    'files.awk': filesAwk,
    'drop-empty.sh': dropEmptyScript,
    packages: table([pkg, ...pkg.subPackages].map(({ name }) => name)),
    accounts: accountsFile(pkg),
  });
}

/** An rpm holds owners by name alone. */
function checkOwner({ users, groups }: Package, { user, group, at }: Content): void {
  const uids = users.map(({ uid }) => uid);
  const known = [
    [user, uids],
    [group, [...uids, ...groups.map(({ gid }) => gid)]],
  ] as const;
  for (const [owner, ids] of known) {
    if (owner && /^\d+$/.test(owner) && !ids.includes(Number(owner)))
      fail(`an rpm names its owners: write a name, or give ${owner} to one of "users" or "groups"`, at);
  }
}
