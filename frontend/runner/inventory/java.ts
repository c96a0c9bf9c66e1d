/** The modules in a Java archive, and in those within it. */
import { readFileSync } from 'node:fs';
import { inflateRawSync } from 'node:zlib';
import type { Component } from '../../../compile/outputs/sbom/component.ts';
import { moduleOf } from './modules.ts';
import type { Found } from './walk.ts';

const ARCHIVE = /\.([jwe]ar|[hj]pi)$/;
const MOST_DEPTH = 4;

export function archivedModules({ path, real }: Found): Component[] {
  return ARCHIVE.test(path) ? modulesIn(readFileSync(real), path, 0) : [];
}

function modulesIn(archive: Buffer, path: string, depth: number): Component[] {
  const entries = zipEntries(archive);
  const texts = (pattern: RegExp): string[] =>
    entries.filter(({ name }) => pattern.test(name)).map(({ read }) => `${read()}`);
  const value = (text: string, key: string): string | undefined =>
    new RegExp(`^${key} *[=:] *([^;\\s]+)`, 'm').exec(text)?.[1];
  const poms = texts(/^META-INF\/maven\/.*\/pom\.properties$/).flatMap((text) =>
    moduleOf('maven', `${value(text, 'groupId') ?? ''}/${value(text, 'artifactId') ?? ''}`, value(text, 'version')),
  );
  // Without Maven's record of itself, its name and its manifest are all that it says.
  const [, name = '', version] = /([^/]+?)(?:-(\d[^/]*))?\.\w+$/.exec(path) ?? [];
  const [manifest = ''] = texts(/^META-INF\/MANIFEST\.MF$/);
  const group = value(manifest, 'Implementation-Vendor-Id') ?? value(manifest, 'Bundle-SymbolicName') ?? name;
  const own = moduleOf('maven', `${group}/${name}`, version ?? value(manifest, '(?:Implementation|Bundle)-Version'));
  const inner = depth < MOST_DEPTH ? entries.filter((entry) => ARCHIVE.test(entry.name)) : [];
  return [
    ...(poms.some((one) => one.name === name) ? [] : own),
    ...poms,
    ...inner.flatMap((entry) => modulesIn(entry.read(), entry.name, depth + 1)),
  ];
}

/** From the central directory, which ends the file. A script may stand before the first entry. */
function zipEntries(zip: Buffer): { name: string; read(): Buffer }[] {
  const last = zip.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  if (last < 0) throw new Error('it is no zip file');
  // An archive of more than 65,535 files has two further records between.
  const isLarge = last >= 76 && zip.toString('latin1', last - 76, last - 72) === 'PK\x06\x06';
  const end = isLarge ? last - 76 : last;
  const start = end - zip.readUInt32LE(last + 12);
  const shift = start - zip.readUInt32LE(last + 16);
  const entries: ReturnType<typeof zipEntries> = [];
  for (let next = start; next < end; ) {
    const at = next;
    const [nameLength = 0, extra = 0, comment = 0] = [28, 30, 32].map((field) => zip.readUInt16LE(at + field));
    entries.push({
      name: zip.toString('utf8', at + 46, at + 46 + nameLength),
      read() {
        const head = shift + zip.readUInt32LE(at + 42);
        const data = head + 30 + zip.readUInt16LE(head + 26) + zip.readUInt16LE(head + 28);
        const bytes = zip.subarray(data, data + zip.readUInt32LE(at + 20));
        return zip.readUInt16LE(at + 10) === 0 ? bytes : inflateRawSync(bytes);
      },
    });
    next += 46 + nameLength + extra + comment;
  }
  return entries;
}
