/** SPDX 2.3, as JSON. Nothing in it depends on when or where it was written. */
import { createHash } from 'node:crypto';
import manifest from '../../package.json' with { type: 'json' };
import { mapLazily } from '../collections.ts';
import type { Component, Licensed, Subject } from './component.ts';
import { licenseReference, validExpression } from './licenses.ts';

/** The id of an element. */
export type Id = `SPDXRef-${string}`;

export interface HashedFile {
  readonly path: string;
  readonly sha1: string;
  readonly sha256: string;
}

type Fields = Readonly<Record<string, unknown>>;

export class Spdx {
  readonly #subject: Subject;
  readonly #packages = new Map<Id, Fields>();
  readonly #files = new Map<Id, HashedFile>();
  readonly #relations = new Map<string, Fields>();
  readonly #licenses = new Map<string, Fields>();

  constructor(subject: Subject) {
    this.#subject = subject;
  }

  /** Equal components are one element. The kind starts its id, by which trivy knows an operating system. */
  addPackage(component: Component, more: Fields = {}, kind = 'Package'): Id {
    const { name, version, purl, address, hashes, note } = component;
    const id = idOf(kind, name, [component, more]);
    this.#packages.set(id, {
      SPDXID: id,
      name,
      versionInfo: version || undefined,
      downloadLocation: address ?? 'NOASSERTION',
      filesAnalyzed: false,
      checksums: hashes && checksums(hashes),
      sourceInfo: note,
      licenseConcluded: 'NOASSERTION',
      licenseDeclared: this.#expression(component),
      copyrightText: 'NOASSERTION',
      externalRefs: purl && [{ referenceCategory: 'PACKAGE-MANAGER', referenceType: 'purl', referenceLocator: purl }],
      ...more,
    });
    return id;
  }

  addFile(owner: Id, file: HashedFile): Id {
    const id = idOf('File', '', [owner, file.path, file.sha256]);
    this.#files.set(id, file);
    return id;
  }

  relate(from: Id, type: string, to: Id, comment?: string): void {
    this.#relations.set(`${from} ${type} ${to}`, {
      spdxElementId: from,
      relationshipType: type,
      relatedSpdxElement: to,
      comment,
    });
  }

  describe(id: Id): void {
    this.relate('SPDXRef-DOCUMENT', 'DESCRIBES', id);
  }

  /** In pieces, as the text takes half a kilobyte for each file. */
  *print(): Iterable<string> {
    const { name, version, time } = this.#subject;
    const title = [name, version].filter(Boolean).join('-');
    const head = {
      spdxVersion: 'SPDX-2.3',
      dataLicense: 'CC0-1.0',
      SPDXID: 'SPDXRef-DOCUMENT',
      name: title,
      // It has to be unique, and need not lead anywhere.
      documentNamespace: `https://spdx.org/spdxdocs/${nameOf('', title, this.#digest().slice(0, 32))}`,
      creationInfo: {
        created: new Date(time * 1000).toISOString().replace('.000', ''),
        creators: [`Tool: tinsmith-${manifest.version}`],
      },
    };
    yield JSON.stringify(head, undefined, 1).slice(0, -'\n}'.length);
    for (const [key, elements] of this.#lists()) {
      let isEmpty = true;
      for (const one of elements) {
        yield isEmpty ? `,\n "${key}": [` : ',';
        yield `\n${JSON.stringify(one, undefined, 1)}`.replaceAll('\n', '\n  ');
        isEmpty = false;
      }
      if (!isEmpty) yield '\n ]';
    }
    yield '\n}\n';
  }

  #lists(): [key: string, elements: Iterable<Fields>][] {
    return Object.entries({
      packages: this.#packages.values(),
      files: mapLazily(this.#files, ([id, { path, sha1, sha256 }]) => ({
        SPDXID: id,
        fileName: `./${path}`,
        checksums: checksums({ SHA1: sha1, SHA256: sha256 }),
      })),
      hasExtractedLicensingInfos: this.#licenses.values(),
      relationships: this.#relations.values(),
    });
  }

  /** The hash of the time and the lists, as JSON without blanks. */
  #digest(): string {
    const hash = createHash('sha256').update(`[${this.#subject.time},{`);
    for (const [index, [key, elements]] of this.#lists().entries()) {
      hash.update(`${index > 0 ? ',' : ''}"${key}":[`);
      let count = 0;
      for (const one of elements) hash.update((count++ > 0 ? ',' : '') + JSON.stringify(one));
      hash.update(']');
    }
    return hash.update('}]').digest('hex');
  }

  /** What is no expression of SPDX's names is kept as text. */
  #expression({ license = '', licenseTexts }: Licensed): string {
    for (const [licenseId, { name, text }] of Object.entries(licenseTexts ?? {}))
      this.#licenses.set(licenseId, { licenseId, name, extractedText: text });
    if (licenseTexts) return license;
    const text = license.trim();
    if (!text) return 'NOASSERTION';
    const valid = validExpression(text);
    if (valid) return valid;
    const licenseId = licenseReference(text, text);
    this.#licenses.set(licenseId, { licenseId, name: text.split('\n', 1)[0], extractedText: text });
    return licenseId;
  }
}

/** What a package with these files says of them: SPDX 2.3, section 7.9. */
export function analyzed(files: readonly HashedFile[]): Fields {
  const code = createHash('sha1').update(
    files
      .map(({ sha1 }) => sha1)
      .sort()
      .join(''),
  );
  return { filesAnalyzed: true, packageVerificationCode: { packageVerificationCodeValue: code.digest('hex') } };
}

function checksums(hashes: Readonly<Record<string, string>>): Fields[] {
  return Object.entries(hashes).map(([algorithm, checksumValue]) => ({ algorithm, checksumValue }));
}

function idOf(kind: string, name: string, content: unknown): Id {
  const hash = createHash('sha256').update(JSON.stringify(content)).digest().toString('hex', 0, 8);
  return `SPDXRef-${nameOf(kind, name, hash)}`;
}

function nameOf(kind: string, name: string, hash: string): string {
  return [kind, ...name.split(/[^A-Za-z0-9.]+/), hash].filter(Boolean).join('-');
}
