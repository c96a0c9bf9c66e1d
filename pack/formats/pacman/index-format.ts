/** pacman's databases. See alpm-repo-db(7). They hold one version of a package, so a third of their kind has the history. */
import { fileOf, folderOf, tarOf } from '../../files/tar.ts';
import { checkedPath, type Entry, type IndexFormat } from '../../release/index-format.ts';
import { gzipped, textsIn } from '../../release/packed.ts';
import { pacmanSortable } from '../../versions/orders.ts';

function entryOf(desc: string, list: string): Entry {
  const [name = '', version = '', architecture = '', hex = '', path = ''] = 'NAME VERSION ARCH SHA256SUM FILENAME'
    .split(' ')
    .map((key) => new RegExp(`^%${key}%\\n(.*)`, 'm').exec(desc)?.[1]);
  const file = checkedPath(path);
  const checksum = { algorithm: 'sha256', hex } as const;
  return { name, version, architecture, files: [file], checksum, identities: { [file]: hex }, record: [desc, list] };
}

function entriesIn(texts: ReadonlyMap<string, string>): Entry[] {
  return [...texts].flatMap(([path, text]) =>
    path.endsWith('/desc') ? entryOf(text, texts.get(path.replace(/desc$/, 'files')) ?? '') : [],
  );
}

function databaseOf(entries: readonly Entry[], parts: readonly string[], time: number): Buffer {
  const members = entries.flatMap(({ name, version, record }) => [
    folderOf(`${name}-${version}`, time),
    ...parts.map((part, index) => fileOf(`${name}-${version}/${part}`, record[index] ?? '', time)),
  ]);
  return gzipped(Buffer.concat([...tarOf(members)]));
}

export const pacmanIndex: IndexFormat = {
  manifests: ({ name }) => ['db', 'files', 'history'].map((kind) => `${name}.${kind}`),

  async read(reader, layout) {
    const all = [];
    for (const path of this.manifests(layout)) all.push(await reader.manifest(path));
    const [db, files, history] = all.map((data) => data && textsIn(data));
    if (!db && !files && !history) return undefined;
    if (!db || !files) throw new Error('one of its databases is missing');
    // Of the entries for one file, the last has its list of files.
    const entries = [history, db, files].flatMap((one) => (one ? entriesIn(one.texts) : []));
    return { entries: [...new Map(entries.map((one) => [one.files[0], one])).values()], time: db.time, hashed: [] };
  },

  place: (entry) => entry,

  write(entries, { name }, { time }) {
    // The entries are in order of their versions.
    const newest = [...new Map(entries.map((one) => [one.name, one])).values()];
    return {
      [`${name}.db`]: databaseOf(newest, ['desc'], time),
      [`${name}.files`]: databaseOf(newest, ['desc', 'files'], time),
      [`${name}.history`]: databaseOf(entries, ['desc'], time),
    };
  },

  sortable: pacmanSortable,
};
