/** What a tar archive installs. Every format but rpm has its files in one. */
import { posix } from 'node:path';
import type { FileReader, Span } from '../files/file-system.ts';
import { placesIn } from '../files/tar.ts';
import type { Path } from '../files/text.ts';
import { capabilityText } from '../packing/capabilities.ts';
import { bytesIn, type Entry, Unreadable } from './opened.ts';

/** Of two members with one path, the later counts. `owners` says which of a header's fields the package manager obeys. */
export function tarEntries(
  files: Pick<FileReader, 'read'>,
  archive: Span,
  owners: 'names' | 'numbers' = 'names',
): Map<Path, Entry> {
  const ownerOf = (name: string, id: number): string => (owners === 'names' && name) || (id === 0 ? 'root' : `${id}`);
  const entries = new Map<Path, Entry>();
  let end = 0;
  for (const place of placesIn((offset, length) => bytesIn(files, archive, offset, length))) {
    const { kind, mode, size, target, records } = place;
    const path = absolute(place.path);
    end = place.end;
    if (end > archive.size) throw new Error(`its archive ends within ${path}`);
    if ([...records.keys()].some((keyword) => keyword.startsWith('GNU.sparse.')))
      throw new Unreadable('it stores a file with holes: pack it again without sparse files');
    const attribute = records.get('SCHILY.xattr.security.capability');
    const capabilities = (attribute && capabilityText(attribute)) || undefined;
    const [user, group] = [ownerOf(place.user, place.uid), ownerOf(place.group, place.gid)];
    if (kind === 'hard link') {
      const first = entries.get(absolute(target));
      if (!first) throw new Error(`${path} is a hard link to ${target}, which it does not hold`);
      // Some package managers apply the mode of each name, and some only that of the first.
      entries.set(path, { ...first, path, mode: first.mode | mode });
    } else if (kind === 'file') {
      const stored = { file: archive.file, start: archive.start + place.contentsStart, size };
      entries.set(path, { path, mode, user, group, size, capabilities, kind, stored });
    } else
      entries.set(path, {
        path,
        mode,
        user,
        group,
        size: 0,
        capabilities,
        kind,
        ...(kind === 'link' && { mode: 0o777, target }),
      });
  }
  if (bytesIn(files, archive, end, 512).some(Boolean))
    throw new Error(`its archive has a broken header at byte ${end}`);
  entries.delete('/');
  return entries;
}

export function absolute(path: Path): Path {
  return posix.resolve('/', path);
}

export function withConfig(entries: Iterable<Entry>, paths: readonly Path[]): Entry[] {
  const marked = new Set(paths.map(absolute));
  return [...entries].map((one) => (marked.has(one.path) && one.kind !== 'folder' ? { ...one, mark: 'config' } : one));
}
