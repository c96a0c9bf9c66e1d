/** The staged files as the members of an archive. */
import { posix } from 'node:path';
import type { FileReader } from '../files/file-system.ts';
import { folderOf, type Member, ROOT } from '../files/tar.ts';
import type { Path } from '../files/text.ts';
import { packedMode } from '../scripts/attributes.ts';
import type { Listed } from '../staging/file-list.ts';
import { idsOf, ownerOf } from '../staging/job.ts';
import { capabilityAttribute } from './capabilities.ts';
import { type PackJob, stagedPath, timeOf } from './job.ts';

export interface StagedMember extends Member {
  /** Undefined for a folder of the system, and for what a format adds. */
  readonly listed?: Listed | undefined;
}

/** The modes of the system's folders that are not 0755. A package has to name them, and must not change them. */
const MODES: ReadonlyMap<Path, number> = new Map([
  ['tmp', 0o1777],
  ['var/tmp', 0o1777],
  ['root', 0o700],
  ['etc/sudoers.d', 0o750],
  ['etc/ssl/private', 0o700],
]);

/** Stands in for an account whose number is not known. With 0, a set-id file whose owner is missing would be root's. */
const NOBODY = 65_534;

/**
 * The entries and the folders above them, in order. `place` says where one is installed. Of several names of a
 * file, the first has its contents.
 */
export function membersOf(
  files: FileReader,
  job: PackJob,
  entries: readonly Listed[],
  place: (entry: Listed) => Pick<Listed, 'path' | 'target'> = (entry) => entry,
): StagedMember[] {
  const ids = idsOf(job.accounts);
  const owner = (kind: 'user' | 'group', name: string): [string, number] =>
    /^\d+$/.test(name) ? ['', Number(name)] : [name, name === 'root' ? 0 : ids[kind].get(name) || NOBODY];
  const members = new Map<Path, StagedMember>();
  const addFolder = (path: Path): void => {
    if (path === '.' || members.has(path)) return;
    members.set(path, folderOf(path, job.fileTime, MODES.get(path)));
    addFolder(posix.dirname(path));
  };
  for (const listed of entries) {
    const { kind, mode, category, size, capabilities } = listed;
    const { path: installed, target } = place(listed);
    const path = installed.slice(1);
    addFolder(category === 'shared' ? path : posix.dirname(path));
    if (category === 'shared' || kind === 'special') continue;
    const names = ownerOf(listed, job.accounts);
    const [[user, uid], [group, gid]] = [owner('user', names.user), owner('group', names.group)];
    members.set(path, {
      path,
      kind,
      mode,
      user,
      uid,
      group,
      gid,
      size,
      target,
      listed,
      time: timeOf(job, path),
      contents: () => (size > 0 ? files.chunks(stagedPath(job.staged, listed), 0, size) : []),
      records: capabilities ? { 'SCHILY.xattr.security.capability': capabilityAttribute(capabilities) } : undefined,
    });
  }
  const firsts = new Map<Path, Path>();
  return [...members.values()].sort(inTreeOrder).map((member) => {
    const file = member.kind === 'file' && member.listed?.sameAs;
    const target = file && firsts.get(file);
    if (file && !target) firsts.set(file, member.path);
    return target ? { ...member, kind: 'hard link', target } : member;
  });
}

/** For a package manager that would give a file to whoever has its owner's number. The package's script sets the owner. */
export function ownedByRoot(member: StagedMember): Member {
  return { ...member, ...ROOT, mode: member.listed ? packedMode(member.listed) : member.mode };
}

/** All that a folder holds follows it at once. tar gives a folder its mode and time as soon as a member lies outside it. */
export function inTreeOrder(a: Member, b: Member): number {
  let at = 0;
  while (at < a.path.length && a.path.charCodeAt(at) === b.path.charCodeAt(at)) at++;
  return rankAt(a.path, at) - rankAt(b.path, at);
}

/** A path's end comes first, then a slash, and then all other characters. */
function rankAt(path: Path, at: number): number {
  return at === path.length ? -1 : path[at] === '/' ? 0 : path.charCodeAt(at);
}

export function installedSize(members: readonly Member[]): number {
  return members.reduce((sum, { kind, size }) => sum + (kind === 'file' ? size : 0), 0);
}
