/** Packing by a task: what it is given, and the staged files as the members of an archive. */
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import type { Mount, State } from '../../../llb/index.ts';
import type { Dictionary } from '../../../spec/index.ts';
import { readOnly } from '../../exec/mounts.ts';
import { resultOf } from '../../exec/process.ts';
import { produce, program } from '../../exec/program.ts';
import type { Build } from '../../model/build.ts';
import { capabilityAttribute } from '../../packages/capabilities.ts';
import type { Package } from '../../packages/package.ts';
import { LIST_READER, type Listed, parseFileList } from '../../packages/staging/file-list.ts';
import type { Staged } from '../../packages/staging/stage.ts';
import type { Times } from '../../packages/times.ts';
import fillScript from './fill.sh';
import { type Member, ROOT } from './tar.ts';
import { type Chunks, runTask, type Task, type Workshop } from './task.ts';

const STAGED = '/staged';
export const SCRIPTS_DIR = '/scripts';

export interface Packing extends Times {
  /** The numbers that the recipe gives its accounts. */
  readonly ids: Readonly<Record<'users' | 'groups', Dictionary<number | undefined>>>;
}

export function packingOf({ time, fileTime, pythonTime, users, groups }: Package): Packing {
  const uids = Object.fromEntries(users.map(({ name, uid }) => [name, uid]));
  const gids = Object.fromEntries(groups.map(({ name, gid }) => [name, gid]));
  return { time, fileTime, pythonTime, ids: { users: uids, groups: { ...uids, ...gids } } };
}

/** What the task writes to `OUT_DIR`. `templates` are the `*.template` files of fill.sh with all that it needs. */
export function packWith<Job extends Packing>(
  build: Build,
  staged: Staged,
  task: Task<Job>,
  job: Job,
  { name, templates }: { name: string; templates?: Dictionary<string> },
): State {
  const mounts: Record<string, Mount> = { [STAGED]: staged.mount };
  if (templates) {
    const filler = program('fill.sh', fillScript, { ...LIST_READER, ...templates });
    const scripts = produce(build, staged.toolbox, filler, ['/list'], {
      name: '[internal] complete the scripts',
      mounts: { '/list': readOnly(staged.tree, '/list') },
    });
    mounts[SCRIPTS_DIR] = readOnly(scripts);
  }
  return resultOf((options) => runTask(build, staged.toolbox, task, job, options), { name, mounts });
}

/** A job that makes the recipe's packages, and one more for the symbols of all. */
export interface PackingEach<One> extends Packing {
  readonly autoRequires: boolean;
  readonly packages: readonly One[];
  readonly debug: One;
}

/** Each package with what it holds. That of the symbols is left out if there are none. */
export function stagedPackages<One extends { readonly name: string }>(
  shop: Workshop,
  { packages, debug }: PackingEach<One>,
): [One, Listed[]][] {
  const list = parseFileList(shop.text(`${STAGED}/list`)).filter(({ role }) => role !== 'outside');
  const symbols = list.filter(({ role }) => role === 'symbols');
  const divided = packages.map((one): [One, Listed[]] => [
    one,
    list.filter((entry) => entry.package === one.name && entry.role !== 'symbols'),
  ]);
  return symbols.length > 0 ? [...divided, [debug, symbols]] : divided;
}

export interface StagedMember extends Member {
  readonly listed: Listed | undefined;
}

/** The modes of the system's folders that are not 0755. A package has to name them, and must not change them. */
const MODES: Dictionary<number> = {
  tmp: 0o1777,
  'var/tmp': 0o1777,
  root: 0o700,
  'etc/sudoers.d': 0o750,
  'etc/ssl/private': 0o700,
};

/** With 0, a set-id file whose owner is missing would be root's. */
const NOBODY = 65_534;

/**
 * The entries and the folders above them, in order of path. `place` says where one is installed. Of several names of a
 * file, the first has its contents.
 */
export function membersOf(
  shop: Workshop,
  { ids, fileTime, pythonTime }: Packing,
  entries: readonly Listed[],
  place: (entry: Listed) => Pick<Listed, 'path' | 'target'> = (entry) => entry,
): StagedMember[] {
  const owner = (name: string, known: Dictionary<number | undefined>): [string, number] =>
    /^\d+$/.test(name)
      ? ['', Number(name)]
      : [name, name === 'root' ? 0 : (Object.hasOwn(known, name) && known[name]) || NOBODY];
  const members = new Map<string, StagedMember>();
  const addFolder = (path: string): void => {
    if (path === '.' || members.has(path)) return;
    const mode = Object.hasOwn(MODES, path) ? (MODES[path] as number) : 0o755;
    const empty = { target: '', size: 0, contents: () => [], listed: undefined };
    members.set(path, { path, kind: 'folder', mode, ...ROOT, time: fileTime, ...empty });
    addFolder(posix.dirname(path));
  };
  for (const listed of entries) {
    const { kind, mode, role } = listed;
    const { path: installed, target } = place(listed);
    const path = installed.slice(1);
    addFolder(role === 'shared' ? path : posix.dirname(path));
    if (role === 'shared' || kind === 'special') continue;
    const source = `${STAGED}/${role === 'symbols' ? 'debug' : 'root'}${listed.path}`;
    const [[user, uid], [group, gid]] = [owner(listed.user, ids.users), owner(listed.group, ids.groups)];
    const capabilities = listed.capabilities && capabilityAttribute(listed.capabilities).toString('latin1');
    const size = kind === 'file' ? shop.size(source) : 0;
    members.set(path, {
      ...{ path, kind, user, uid, group, gid, size, listed },
      mode: kind === 'link' ? 0o777 : mode,
      time: path.endsWith('.py') ? pythonTime : fileTime,
      target: kind === 'link' ? target : '',
      contents: () => (size > 0 ? shop.chunks(source, 0, size) : []),
      records: capabilities ? { 'SCHILY.xattr.security.capability': capabilities } : {},
    });
  }
  const firsts = new Map<string, string>();
  return [...members.values()]
    .sort((a, b) => (a.path < b.path ? -1 : 1))
    .map((member) => {
      const file = member.kind === 'file' && member.listed?.sameAs;
      if (file && !firsts.has(file)) firsts.set(file, member.path);
      const target = file && firsts.get(file);
      return target && target !== member.path ? { ...member, kind: 'hard link', target } : member;
    });
}

export function installedSize(members: readonly Member[]): number {
  return members.reduce((sum, { kind, size }) => sum + (kind === 'file' ? size : 0), 0);
}

export function hashOf(algorithm: string, chunks: Chunks, encoding: 'hex' | 'base64' = 'hex'): string {
  const hash = createHash(algorithm);
  for (const chunk of chunks) hash.update(chunk);
  return hash.digest(encoding);
}
