/** SPDX 2.3, as JSON. Nothing in it depends on when or where it was written. */
import { createHash } from 'node:crypto';
import manifest from '../../package.json' with { type: 'json' };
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
  readonly #files = new Map<Id, Fields>();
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

  addFile(owner: Id, { path, sha1, sha256 }: HashedFile): Id {
    const id = idOf('File', '', [owner, path, sha256]);
    this.#files.set(id, { SPDXID: id, fileName: `./${path}`, checksums: checksums({ SHA1: sha1, SHA256: sha256 }) });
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

  print(): string {
    const { name, version, time } = this.#subject;
    const title = [name, version].filter(Boolean).join('-');
    const content = {
      packages: [...this.#packages.values()],
      files: [...this.#files.values()],
      hasExtractedLicensingInfos: [...this.#licenses.values()],
      relationships: [...this.#relations.values()],
    };
    const document = {
      spdxVersion: 'SPDX-2.3',
      dataLicense: 'CC0-1.0',
      SPDXID: 'SPDXRef-DOCUMENT',
      name: title,
      // It has to be unique, and need not lead anywhere.
      documentNamespace: `https://spdx.org/spdxdocs/${idOf('', title, [time, content], 32).slice('SPDXRef-'.length)}`,
      creationInfo: {
        created: new Date(time * 1000).toISOString().replace('.000', ''),
        creators: [`Tool: tinsmith-${manifest.version}`],
      },
      ...Object.fromEntries(Object.entries(content).filter(([, list]) => list.length > 0)),
    };
    return `${JSON.stringify(document, undefined, 1)}\n`;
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

function idOf(kind: string, name: string, content: unknown, digits = 16): Id {
  const hash = createHash('sha256').update(JSON.stringify(content)).digest('hex').slice(0, digits);
  return `SPDXRef-${[kind, ...name.split(/[^A-Za-z0-9.]+/), hash].filter(Boolean).join('-')}`;
}
