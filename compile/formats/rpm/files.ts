import { fail } from '../../../spec/index.ts';
import type { Program } from '../../exec/program.ts';
import type { Content } from '../../packages/contents.ts';
import type { Package } from '../../packages/package.ts';
import dropEmptyScript from './drop-empty.sh';
import filesAwk from './files.awk';
import installScript from './install.sh';

/** Run as `install.sh STAGED BUILDROOT TIME`. */
export function installProgram(pkg: Package): Program {
  const attributes = pkg.contents.map((content) => `${attributesOf(pkg, content).join('\t')}\n`).join('');
  return {
    main: 'install.sh',
    files: { 'install.sh': installScript, 'files.awk': filesAwk, 'drop-empty.sh': dropEmptyScript, attributes },
  };
}

/** The owner, the mark and the capabilities, as `%files` spells them. */
function attributesOf({ users, groups }: Package, content: Content): string[] {
  const { user, group, capabilities, at } = content;
  // An rpm holds owners by name alone.
  const named = (owner = 'root', accounts: readonly { name: string; uid?: number; gid?: number }[]): string =>
    /\D/.test(owner)
      ? owner
      : (accounts.find(({ uid, gid }) => (gid ?? uid) === Number(owner))?.name ??
        fail(`an rpm names its owners: write a name, or give ${owner} to one of "users" or "groups"`, at));
  const role = content.kind === 'copy' ? content.role : '';
  return [
    user || group ? `%attr(-,${named(user, users)},${named(group, [...groups, ...users])}) ` : '',
    role === 'doc' || role === 'license' ? `%${role} ` : '',
    capabilities ? `%caps(${capabilities}) ` : '',
  ];
}
