/** Plans what the steps put into `$DESTDIR`: as it is, but for what the distros drop. */
import { posix } from 'node:path';
import { type FileReader, readLines, readText, type Status, walk } from '../files/file-system.ts';
import type { Path } from '../files/text.ts';
import { Failure, outputOf, type System } from '../system.ts';
import { declaredAccounts } from './declarations.ts';
import { type Accounts, idsOf } from './job.ts';
import { endOf, type Plan, type Planned, planned, plannedAt } from './plan.ts';

/** No format can hold such a name. */
export const ODD_NAME = /[\t\n]/;
const LICENCE = /\/usr\/share\/(licenses\/.*|doc\/.*\/(copying|copyright|licen[cs]e)[^/]*)$/i;
const [SET_UID, SET_GID] = [0o4000, 0o2000];

export async function planDestdir(system: System, destdir: Path, accounts: Accounts): Promise<Plan> {
  const { files } = system;
  const plan: Plan = { paths: new Map(), actions: [] };
  if (!files.status(destdir)) return plan;
  const capabilities = await capabilitiesIn(system, destdir);
  const nameOf = ownerNames(files, destdir, accounts);
  let needsRoot = capabilities.size > 0;
  for (const found of walk(files, destdir)) {
    const [path, source] = [`/${found.path}`, `${destdir}/${found.path}`];
    const target = found.kind === 'link' ? (files.target(source) ?? '') : '';
    if (ODD_NAME.test(path + target)) throw new Failure('odd_name', 'a name below DESTDIR holds a tab or a line break');
    const status = files.status(source) as Status;
    const { kind, mode, size, inode, uid, gid } = status;
    const one = planned(path, kind, mode, { source, size, inode, target, capabilities: capabilities.get(path) });
    setOwner(one, nameOf('user', uid), nameOf('group', gid));
    needsRoot ||= one.user !== 'root' || one.group !== 'root';
    plan.paths.set(path, one);
  }
  plan.actions.push({ kind: 'take destdir', needsRoot });
  for (const one of plan.paths.values()) if (one.kind === 'link') mendLink(files, plan, destdir, one);
  dropLeftovers(files, plan);
  return plan;
}

function mendLink(files: FileReader, plan: Plan, destdir: Path, link: Planned): void {
  const { path, target } = link;
  if (target.startsWith(`${destdir}/`)) {
    link.target = target.slice(destdir.length);
    plan.actions.push({ kind: 'link', path, target: link.target });
  } else if (target.startsWith('/') && LICENCE.test(path) && !plan.paths.has(target)) {
    // A licence that is a link to the worker's file brings its text.
    const source = files.resolve(target) ?? '';
    const { kind, size = 0 } = files.status(source) ?? {};
    if (kind !== 'file') return;
    plan.paths.set(path, planned(path, kind, 0o644, { source, size }));
    plan.actions.push({ kind: 'remove', path }, { kind: 'copy', from: target, path, follows: true });
  }
}

/** libtool's archives, their links, and the index that all info pages share. */
function dropLeftovers(files: FileReader, plan: Plan): void {
  const drop = (isLeftover: (one: Planned) => boolean): void => {
    for (const { path } of [...plan.paths.values()].filter(isLeftover)) {
      plan.paths.delete(path);
      plan.actions.push({ kind: 'remove', path });
    }
  };
  const isLibtools = ({ path, source }: Planned): boolean =>
    path.endsWith('.la') && Boolean(files.read(source, 0, 1 << 16)?.includes('libtool library'));
  drop((one) => one.kind === 'file' && (one.path === '/usr/share/info/dir' || isLibtools(one)));
  drop(({ kind, path }) => kind === 'link' && path.endsWith('.la') && !plannedAt(plan, endOf(plan, path) ?? ''));
}

/** Undefined stands for an owner that no machine will have. A set-id bit was meant for that one, and would be root's. */
function setOwner(one: Planned, user: string | undefined, group: string | undefined): void {
  const lost = one.mode & ((user ? 0 : SET_UID) | (group ? 0 : SET_GID));
  if (lost) one.traits.disowned = true;
  Object.assign(one, { mode: one.mode & ~lost, user: user ?? 'root', group: group ?? 'root' });
}

type Class = 'user' | 'group';
const NOBODY = 65_534;
const FIRST_PERSON = 1000;

/** Gives the name under which a machine will know an account. A person or a bare number, as archives bring, has none. */
function ownerNames(
  files: FileReader,
  destdir: Path,
  accounts: Accounts,
): (kind: Class, id: number) => string | undefined {
  const declared = ['usr/lib', 'lib']
    .flatMap((libs) => files.list(`${destdir}/${libs}/sysusers.d`).map(({ name }) => `${libs}/sysusers.d/${name}`))
    .filter((path) => path.endsWith('.conf'))
    .map((path) => declaredAccounts(readText(files, posix.join(destdir, path))));
  const number = (id: string): number | undefined => (id ? Number(id) : undefined);
  const known = idsOf({
    users: [
      ...accounts.users,
      ...declared.flatMap(({ users }) => users.map(({ name, uid }) => ({ name, uid: number(uid) }))),
    ],
    groups: [
      ...accounts.groups,
      ...declared.flatMap(({ groups }) => groups.map(({ name, gid }) => ({ name, gid: number(gid) }))),
    ],
  });
  const namesIn = (file: Path): Map<number, string> =>
    new Map(
      readLines(files, file)
        .reverse()
        .map((line) => [Number(line.split(':')[2]), line.split(':')[0] ?? '']),
    );
  const onWorker = { user: namesIn('/etc/passwd'), group: namesIn('/etc/group') };
  return (kind, id) => {
    if (id === 0 || id === (kind === 'user' ? process.getuid?.() : process.getgid?.())) return 'root';
    const name = onWorker[kind].get(id) ?? '';
    if (known[kind].has(name)) return name;
    const isSystems = (id < FIRST_PERSON || id === NOBODY) && /^[A-Za-z_][\w.-]*$/.test(name);
    return [...known[kind]].find(([, given]) => given === id)?.[0] ?? (isSystems ? name : undefined);
  };
}

/** Node.js cannot read them. getcap comes with setcap, so a worker without it has set none. */
async function capabilitiesIn(system: System, destdir: Path): Promise<Map<Path, string>> {
  const printed = system.has('getcap') ? await outputOf(system, ['getcap', '-r', '.'], { folder: destdir }) : '';
  // An old release prints "= " before the capabilities.
  const lines = printed.matchAll(
    /^\.(\/.*?)(?: =(?= ))? ([a-z0-9_,]*[=+-][eip=+-]*(?: [a-z0-9_,]*[=+-][eip=+-]*)*)$/gm,
  );
  return new Map([...lines].map(([, path = '', granted = '']) => [path, granted]));
}
