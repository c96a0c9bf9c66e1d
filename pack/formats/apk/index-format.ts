/** `<architecture>/APKINDEX.tar.gz`. See apk-v2(5). */
import { fileOf, tarOf } from '../../files/tar.ts';
import { checkedPath, type Entry, type IndexFormat, type Layout } from '../../release/index-format.ts';
import { gzipped, textsIn } from '../../release/packed.ts';
import { apkSortable } from '../../versions/orders.ts';

const pathOf = ({ architectures }: Layout): string => `${architectures[0]}/APKINDEX.tar.gz`;

function entryOf(text: string): Entry {
  const [name = '', version = '', architecture = '', identity = ''] = [...'PVAC'].map(
    (letter) => new RegExp(`^${letter}:(.*)`, 'm').exec(text)?.[1],
  );
  const file = checkedPath(`${architecture}/${name}-${version}.apk`);
  return { name, version, architecture, files: [file], identities: { [file]: identity }, record: [`${text}\n`] };
}

export const apkIndex: IndexFormat = {
  manifests: (layout) => [pathOf(layout)],

  async read(reader, layout) {
    const manifest = await reader.manifest(pathOf(layout));
    if (!manifest) return undefined;
    const { texts, time } = textsIn(manifest);
    const index = texts.get('APKINDEX');
    if (index === undefined) throw new Error('it holds no APKINDEX');
    return { entries: index.split('\n\n').filter(Boolean).map(entryOf), time, hashed: [] };
  },

  place: (entry) => entry,

  write(entries, layout, { time }) {
    const index = fileOf('APKINDEX', entries.map(({ record }) => `${record[0]}\n`).join(''), time);
    return { [pathOf(layout)]: gzipped(Buffer.concat([...tarOf([index])])) };
  },

  sortable: apkSortable,
};
