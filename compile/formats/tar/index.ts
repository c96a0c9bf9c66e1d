import { fail, locate } from '../../../spec/index.ts';
import { OUT, runProgram } from '../../exec/program.ts';
import type { Format } from '../../model/package-manager.ts';
import type { Content } from '../../packages/contents.ts';
import type { Package } from '../../packages/package.ts';
import packScript from './pack.sh';

/** Stands in where a machine lacks the named owner. With 0, a setuid file would be root's. */
const NOBODY = 65_534;

/** The package's files alone. */
export const tar: Format = {
  check({ recipe, host }, pkg) {
    for (const key of ['name', 'version', 'revision'] as const) {
      if (!/^\w[\w.+~^-]*$/.test(pkg[key]))
        fail(
          `"${recipe[key]}" cannot be part of a file name: use letters, digits and . _ + ~ ^ -`,
          locate(recipe, key),
        );
    }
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
  layout: (_, name) => ({ libs: '/usr/lib', licenses: `/usr/share/licenses/${name}` }),
  keepsSymbols: false,

  pack(build, pkg, staged) {
    const { architecture, variant = '' } = build.platform;
    const archives = [pkg, ...pkg.subPackages].flatMap((one) => [
      one === pkg ? '/staged' : `/staged/parts/${one.name}`,
      `/out/${one.name}_${pkg.version}-${pkg.revision}_${one.noarch ? 'all' : architecture + variant}.tar.gz`,
    ]);
    const attributes = pkg.contents.map((content) => `${attributesOf(pkg, content).join('\t')}\n`).join('');
    const program = { main: 'pack.sh', files: { 'pack.sh': packScript, attributes } };
    const exec = runProgram(build, staged.toolbox, program, archives, {
      name: `pack ${pkg.name} as tar`,
      env: { SOURCE_DATE_EPOCH: String(pkg.time) },
      mounts: { '/staged': { type: 'bind', from: staged.tree, access: 'discard' }, ...OUT },
    });
    return { files: exec.mount('/out') };
  },
};

function attributesOf({ users, groups }: Package, { user, group, capabilities = '' }: Content): string[] {
  const spelled = (owner: string | undefined, id: number | undefined): string => {
    if (owner === undefined) return 'root:0';
    return /\D/.test(owner) ? `${owner}:${id ?? NOBODY}` : `:${owner}`;
  };
  const uidOf = (owner?: string): number | undefined => users.find(({ name }) => name === owner)?.uid;
  const gid = groups.find(({ name }) => name === group)?.gid ?? uidOf(group);
  return [spelled(user, uidOf(user)), spelled(group, gid), capabilities];
}
