/** `repodata/`. createrepo_c describes each package once, and its text is carried from one index to the next. */
import { textOf } from '../../files/text.ts';
import { checkedPath, type Entry, type IndexFormat, moved } from '../../release/index-format.ts';
import { asBytes, gunzipped, gzipped, sha256Of } from '../../release/packed.ts';
import { rpmSortable } from '../../versions/orders.ts';

const REPOMD = 'repodata/repomd.xml';
const NAMESPACE = 'http://linux.duke.edu/metadata';
const HEADER = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** In the order of an entry's `record`. */
const PARTS = [
  { type: 'primary', root: 'metadata', spaces: `xmlns="${NAMESPACE}/common" xmlns:rpm="${NAMESPACE}/rpm"` },
  { type: 'filelists', root: 'filelists', spaces: `xmlns="${NAMESPACE}/filelists"` },
  { type: 'other', root: 'otherdata', spaces: `xmlns="${NAMESPACE}/other"` },
] as const;

const found = (text: string, pattern: RegExp): string => pattern.exec(text)?.[1] ?? '';
const CHECKSUM = /<checksum [^>]*>(\w+)</;
const LOCATION = /<location [^>]*href="([^"]*)"/;

/** No text in the XML has a "<", so its packages can be told apart without a parser, which would take ten times as long. */
function packagesIn(xml: string): string[] {
  return xml
    .split(/(?=<package )/)
    .slice(1)
    .map((text) => `${text.slice(0, text.lastIndexOf('</package>'))}</package>\n`);
}

function entryOf(primary: string, others: readonly ReadonlyMap<string, string>[]): Entry {
  const hex = found(primary, CHECKSUM);
  const [epoch, version, release] = ['epoch', 'ver', 'rel'].map((key) =>
    found(primary, new RegExp(`<version[^>]* ${key}="([^"]*)"`)),
  );
  const architecture = found(primary, /<arch>(.*?)</);
  return {
    name: found(primary, /<name>(.*?)</),
    version: `${Number(epoch) ? `${epoch}:` : ''}${version}-${release}`,
    architecture: architecture === 'src' ? 'source' : architecture,
    files: [checkedPath(found(primary, LOCATION))],
    checksum: { algorithm: 'sha256', hex },
    identities: {},
    record: [primary, ...others.map((one) => one.get(hex) ?? '')],
  };
}

export const rpmIndex: IndexFormat = {
  manifests: () => [REPOMD],

  async read(reader) {
    const manifest = await reader.manifest(REPOMD);
    if (!manifest) return undefined;
    const repomd = textOf(manifest);
    const [hashed, texts] = [[] as string[], [] as string[][]];
    for (const { type } of PARTS) {
      const data = found(repomd, new RegExp(`<data type="${type}">(.*?)</data>`, 's'));
      if (!data) throw new Error(`its repomd.xml has no "${type}"`);
      const path = checkedPath(found(data, LOCATION));
      hashed.push(path);
      texts.push(
        packagesIn(textOf(gunzipped(await reader.part([path], { algorithm: 'sha256', hex: found(data, CHECKSUM) })))),
      );
    }
    const [primary = [], ...others] = texts;
    const byId = others.map((all) => new Map(all.map((text) => [found(text, /pkgid="(\w+)"/), text])));
    return {
      entries: primary.map((text) => entryOf(text, byId)),
      time: Number(found(repomd, /<revision>(\d+)</)),
      hashed,
    };
  },

  place: (entry, { isFlat }) =>
    isFlat ? entry : moved(entry, '', (text, path) => text.replace(LOCATION, () => `<location href="${path}"`)),

  write(entries, _, { time }) {
    const parts = PARTS.map(({ type, root, spaces }, index) => {
      const records = entries.map(({ record }) => record[index]).join('');
      const open = asBytes(`${HEADER}<${root} ${spaces} packages="${entries.length}">\n${records}</${root}>\n`);
      const data = gzipped(open);
      const hash = sha256Of(data);
      const path = `repodata/${hash}-${type}.xml.gz`;
      const text = `  <data type="${type}">
    <checksum type="sha256">${hash}</checksum>
    <open-checksum type="sha256">${sha256Of(open)}</open-checksum>
    <location href="${path}"/>
    <timestamp>${time}</timestamp>
    <size>${data.length}</size>
    <open-size>${open.length}</open-size>
  </data>\n`;
      return { path, data, text };
    });
    const heading = `  <revision>${time}</revision>\n`;
    const body = parts.map(({ text }) => text).join('');
    return {
      ...Object.fromEntries(parts.map(({ path, data }) => [path, data])),
      [REPOMD]: `${HEADER}<repomd xmlns="${NAMESPACE}/repo" xmlns:rpm="${NAMESPACE}/rpm">\n${heading}${body}</repomd>\n`,
    };
  },

  sortable: rpmSortable,
};
