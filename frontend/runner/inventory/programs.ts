/** The modules that Go, and cargo-auditable for Rust, note in a program. */
import { inflateSync } from 'node:zlib';
import { readSections, type Sections } from '../../../compile/images/elf.ts';
import { type Component, purl } from '../../../compile/outputs/sbom/component.ts';
import { encoding, files } from '../files.ts';
import { moduleOf } from './modules.ts';
import type { Found } from './walk.ts';

export function compiledModules({ real }: Found): Component[] {
  const sections = readSections(files, real.toString(encoding));
  return sections ? [...goModules(sections), ...crates(sections)] : [];
}

function goModules(sections: Sections): Component[] {
  const info = sections.named('.go.buildinfo');
  if (!info?.startsWith('\xff Go buildinf:')) return [];
  const [release = '', modules = ''] =
    info.charCodeAt(15) & 2 ? inlineTexts(info.slice(32)) : pointedTexts(sections, info);
  const version = /^go([\d.]+\w*)/.exec(release)?.[1];
  // A line "=>" replaces the module before it.
  const lines = modules.matchAll(/^(?:mod|dep)\t([^\t]+)\t([^\t\n]*).*(?:\n=>\t([^\t]+)\t([^\t\n]*))?/gm);
  // A program that is in no module has only its own path.
  const [, alone] = (!/^mod\t/m.test(modules) && /path\t(.*)/.exec(modules)) || [];
  return [
    ...moduleOf('golang', alone, undefined),
    // Twice, as syft and trivy each know it by a spelling of their own.
    ...(version ? [{ name: 'stdlib', version: `go${version}`, purl: purl('golang', 'stdlib', version) }] : []),
    ...(version ? moduleOf('golang', 'stdlib', `v${version}`) : []),
    ...[...lines].flatMap(([, path, given, other, otherVersion]) => {
      const [name, used] = other && !/^[./]/.test(other) ? [other, otherVersion] : [path, other ? undefined : given];
      return moduleOf('golang', name, used === '(devel)' ? undefined : used);
    }),
  ];
}

/** Since Go 1.18, each follows its length. */
function inlineTexts(bytes: string): string[] {
  let offset = 0;
  return [0, 1].map(() => {
    let length = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      more = bytes.charCodeAt(offset) > 127;
      length += (bytes.charCodeAt(offset++) & 127) * 2 ** shift;
    }
    offset += length;
    return bytes.slice(offset - length, offset);
  });
}

function pointedTexts({ word, number, at }: Sections, info: string): string[] {
  return [0, word].map((offset) => {
    const header = at(number(info, 16 + offset), 2 * word);
    return at(number(header, 0), number(header, word));
  });
}

function crates({ named }: Sections): Component[] {
  const packed = named('.dep-v0');
  if (!packed) return [];
  const { packages } = JSON.parse(inflateSync(Buffer.from(packed, encoding)).toString()) as {
    packages: { name: string; version: string; kind?: string }[];
  };
  return packages.flatMap(({ name, version, kind }) => (kind === 'build' ? [] : moduleOf('cargo', name, version)));
}
