import { fail } from '../../../spec/index.ts';
import { type Program, program } from '../../exec/program.ts';
import { table } from '../../exec/shell.ts';
import type { Content } from '../../packages/contents.ts';
import { binariesOf, type Package } from '../../packages/package.ts';
import { accountsFile, LIST_READER } from '../../packages/staging/file-list.ts';
import { timeFiles } from '../kit/times.ts';
import dropEmptyScript from './drop-empty.sh';
import filesAwk from './files.awk';
import generateScript from './generate.sh';
import installScript from './install.sh';
import relationsAwk from './relations.awk';
import relationsScript from './relations.sh';

export const RELATION_FILES = { ...LIST_READER, 'relations.sh': relationsScript, 'relations.awk': relationsAwk };

/** What the `%install` of the spec file runs. */
export function installProgram(pkg: Package): Program {
  for (const owned of [...pkg.contents, ...pkg.adjustments]) checkOwner(pkg, owned);
  return program('install.sh', installScript, {
    ...RELATION_FILES,
    ...timeFiles(pkg),
    'generate.sh': generateScript,
    'files.awk': filesAwk,
    'drop-empty.sh': dropEmptyScript,
    packages: table(binariesOf(pkg).map(({ name }) => name)),
    accounts: accountsFile(pkg),
  });
}

/** An rpm holds owners by name alone. */
function checkOwner({ users, groups }: Package, { user, group, at }: Pick<Content, 'user' | 'group' | 'at'>): void {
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
