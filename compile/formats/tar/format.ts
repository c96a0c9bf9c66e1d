import { locate } from '../../../spec/index.ts';
import { disposable } from '../../exec/mounts.ts';
import { produce, program } from '../../exec/program.ts';
import { table } from '../../exec/shell.ts';
import type { Content } from '../../packages/contents.ts';
import type { Format } from '../../packages/format.ts';
import type { Package } from '../../packages/package.ts';
import { LIST_READER, ownerFields, ownersIn } from '../../packages/staging/file-list.ts';
import { gpgSigner } from '../../signing/gpg.ts';
import { archiveLayout, archiveStaging, checkFileName } from '../kit/archive.ts';
import packScript from './pack.sh';

/** Stands in where a machine lacks the named owner. With 0, a setuid file would be root's. */
const NOBODY = 65_534;

/** The package's files alone. */
export const tar: Format = {
  name: 'tar',
  description: 'The files as a .tar.gz, to unpack at /',
  check(build, pkg) {
    const { recipe, host } = build;
    checkFileName(build, pkg);
    const idle = {
      scripts: Object.keys(pkg.scripts).length > 0,
      users: pkg.users.length > 0,
      groups: pkg.groups.length > 0,
      enable: pkg.units.some(({ enable }) => enable),
      start: pkg.units.some(({ start }) => start),
    };
    const keys = Object.entries(idle).flatMap(([key, given]) => (given ? `"${key}"` : []));
    if (keys.length > 0) {
      const message = `a tar archive runs nothing when it is unpacked, so it leaves out ${keys.join(', ')}`;
      host.warn({ message, at: locate(recipe, idle.scripts ? 'scripts' : 'artifacts') });
    }
  },
  layout: (_, name) => archiveLayout(name),
  staging: archiveStaging,
  facts: undefined,
  source: undefined,
  ownPackaging: undefined,
  signatures: { signers: { gpg: gpgSigner() }, sourcePackages: [] },

  pack(build, pkg, staged) {
    const { architecture, variant = '' } = build.platform;
    const archives = [pkg, ...pkg.subPackages].flatMap((one) => [
      one.name,
      `${one.name}_${pkg.version}-${pkg.revision}_${one.noarch ? 'all' : architecture + variant}.tar.gz`,
    ]);
    const owners = table(
      [{}, ...ownersIn(pkg.contents)].map((owner) => [...ownerFields(owner), ...spellingOf(pkg, owner)]),
    );
    const packer = program('pack.sh', packScript, { ...LIST_READER, owners });
    const files = produce(build, staged.toolbox, packer, ['/staged', ...archives], {
      name: `pack ${pkg.name} as tar`,
      env: { SOURCE_DATE_EPOCH: String(pkg.time) },
      mounts: { '/staged': disposable(staged.tree) },
    });
    return { files };
  },
};

/** The user and the group as tar's options take them. */
function spellingOf({ users, groups }: Package, { user, group }: Pick<Content, 'user' | 'group'>): string[] {
  const spelled = (owner: string | undefined, id: number | undefined): string => {
    if (owner === undefined) return 'root:0';
    return /\D/.test(owner) ? `${owner}:${id ?? NOBODY}` : `:${owner}`;
  };
  const uidOf = (owner?: string): number | undefined => users.find(({ name }) => name === owner)?.uid;
  const gid = groups.find(({ name }) => name === group)?.gid ?? uidOf(group);
  return [spelled(user, uidOf(user)), spelled(group, gid)];
}
