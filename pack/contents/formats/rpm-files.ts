/** The files of an rpm. Its header describes them, and its payload is a cpio archive of their contents. */
import type { FileReader, Kind, Span } from '../../files/file-system.ts';
import { untilZero } from '../../files/text.ts';
import type { RpmHeader } from '../../formats/rpm/header.ts';
import { capabilityAttribute, capabilityText } from '../../packing/capabilities.ts';
import { bytesIn, type Entry } from '../opened.ts';
import { absolute } from '../tar-entries.ts';

const TAG = {
  ...{ folderIndexes: 1116, names: 1117, folders: 1118, sizes: 1028, longSizes: 5008, modes: 1030, targets: 1036 },
  ...{ flags: 1037, users: 1039, groups: 1040, devices: 1095, inodes: 1096, capabilities: 5010 },
};
const [IS_CONFIG, IS_GHOST] = [1, 64];
/** By the first four bits of a mode. */
const KINDS: Readonly<Record<number, Kind>> = { 1: 'pipe', 4: 'folder', 8: 'file', 10: 'link' };

type Files = Pick<FileReader, 'read'>;

/** `inode` is the same for the names of one file. */
type Listed = Entry & { readonly inode: string };

export function rpmEntries(files: Files, header: RpmHeader, payload: Span): Entry[] {
  const listed = listedIn(header);
  const contents = contentsIn(files, payload, listed);
  return listed.map(({ path, kind, mode, user, group, size, target, capabilities, mark, inode }) => {
    const isStored = kind === 'file' && mark !== 'ghost';
    const stored = isStored ? contents.get(inode) : undefined;
    if (isStored && stored?.size !== size) throw new Error(`its payload lacks the ${size} bytes of ${path}`);
    return { path, kind, mode, user, group, size: stored?.size ?? 0, target, capabilities, mark, stored };
  });
}

function listedIn({ texts, numbers }: RpmHeader): Listed[] {
  const [folders, folderIndexes] = [texts(TAG.folders), numbers(TAG.folderIndexes)];
  const [users, groups, targets] = [texts(TAG.users), texts(TAG.groups), texts(TAG.targets)];
  const [modes, flags, capabilities] = [numbers(TAG.modes), numbers(TAG.flags), texts(TAG.capabilities)];
  const [devices, inodes] = [numbers(TAG.devices), numbers(TAG.inodes)];
  const sizes = [...numbers(TAG.longSizes), ...numbers(TAG.sizes)];
  return texts(TAG.names).map((name, index) => {
    const [mode = 0, flag = 0, granted] = [modes[index], flags[index], capabilities[index]];
    const kind = KINDS[mode >> 12] ?? 'special';
    const mark = flag & IS_GHOST ? 'ghost' : flag & IS_CONFIG && kind !== 'folder' ? 'config' : undefined;
    return {
      path: absolute(`${folders[folderIndexes[index] ?? 0] ?? ''}${name}`),
      kind,
      mode: kind === 'link' ? 0o777 : mode & 0o7777,
      user: users[index] ?? '',
      group: groups[index] ?? '',
      size: sizes[index] ?? 0,
      target: kind === 'link' ? (targets[index] ?? '') : undefined,
      capabilities: (granted && capabilityText(capabilityAttribute(granted))) || undefined,
      mark,
      inode: kind === 'file' && mark !== 'ghost' && inodes[index] ? `${devices[index]}:${inodes[index]}` : `${index}`,
    };
  });
}

const [FULL, STRIPPED] = [110, 14];
const LONGEST_NAME = 1 << 16;

/**
 * By inode. Of a file's names, only the last has its contents. rpm 6, and any rpm for a file of 4 GiB, strips a member's
 * header to the file's index in the list.
 */
function contentsIn(files: Files, payload: Span, listed: readonly Listed[]): Map<string, Span> {
  const byPath = new Map(listed.map((one) => [one.path, one]));
  const lastNames = new Map(listed.map((one) => [one.inode, one]));
  const contents = new Map<string, Span>();
  const padded = (offset: number): number => Math.ceil(offset / 4) * 4;
  for (let offset = 0; ; ) {
    const head = bytesIn(files, payload, offset, FULL).toString('latin1');
    const field = (index: number): number => Number.parseInt(head.slice(6 + 8 * index, 14 + 8 * index), 16);
    let [entry, start, size] = [listed[field(0)], padded(offset + STRIPPED), 0];
    if (/^07070[12][\da-f]{104}/i.test(head) && field(11) < LONGEST_NAME) {
      const name = untilZero(bytesIn(files, payload, offset + FULL, field(11)));
      if (name === 'TRAILER!!!') return contents;
      [entry, start, size] = [byPath.get(absolute(name)), padded(offset + FULL + field(11)), field(6)];
    } else if (head.startsWith('07070X') && entry) {
      if (['file', 'link'].includes(entry.kind) && lastNames.get(entry.inode) === entry) size = entry.size;
    } else throw new Error(`its payload has a broken header at byte ${offset}`);
    if (entry && (size > 0 || !contents.has(entry.inode)))
      contents.set(entry.inode, { file: payload.file, start: payload.start + start, size });
    offset = padded(start + size);
  }
}
