/** Writes packages. Their elements are the classes of pisi/metadata.py and pisi/files.py in getsolus/eopkg. */
import { posix } from 'node:path';
import { mapLazily, unique } from '../../collections.ts';
import { hashOf } from '../../files/file-system.ts';
import { fileOf, tarOf } from '../../files/tar.ts';
import { bytesOf } from '../../files/text.ts';
import { needsOf, offersOf, spellNeeds, spellOffers } from '../../needs/needs.ts';
import { type PackJob, readList } from '../../packing/job.ts';
import { installedSize, membersOf, type StagedMember } from '../../packing/members.ts';
import { filesOf, type Listed, symbolsOf } from '../../staging/file-list.ts';
import type { System } from '../../system.ts';
import { declaredAccounts, declaredOwners } from './accounts.ts';
import { writeEopkg } from './archive.ts';
import { branch, type Element, leaf, textIn } from './elements.ts';
import { fileName } from './names.ts';
import { eopkgNeeds, eopkgOffers } from './relations.ts';
import { longXmlOf } from './xml.ts';

export interface Eopkg {
  readonly name: string;
  /** Those of `Package` that the recipe alone decides, but for its dependencies. */
  readonly elements: readonly Element[];
  readonly dependencies: readonly Element[];
  readonly makesAccounts: boolean;
}

export interface EopkgJob extends PackJob {
  readonly version: string;
  readonly revision: string;
  /** The element `Source`. */
  readonly source: readonly Element[];
  readonly packages: readonly Eopkg[];
  /** For the symbols of all. */
  readonly debug: Eopkg;
}

export async function packEopkg(job: EopkgJob, system: System): Promise<void> {
  const list = readList(system.files, job.staged);
  for (const pkg of job.packages) await writePackage(job, system, pkg, filesOf(list, pkg.name));
  if (symbolsOf(list).length > 0) await writePackage(job, system, job.debug, symbolsOf(list));
}

async function writePackage(job: EopkgJob, system: System, pkg: Eopkg, entries: readonly Listed[]): Promise<void> {
  const { name, elements, dependencies } = pkg;
  const staged = membersOf(system.files, job, entries).filter(isListed(entries));
  const settings = {
    sysusers: pkg.makesAccounts ? declaredAccounts(job.accounts) : '',
    tmpfiles: declaredOwners(staged),
  };
  const declared = Object.entries(settings).flatMap(([kind, text]) =>
    text ? fileOf(`usr/lib/${kind}.d/${name}-package.conf`, text, job.fileTime) : [],
  );
  // eopkg cannot make a hard link over the file of an earlier release.
  const members = [...staged, ...declared].map(
    (one): StagedMember => (one.kind === 'hard link' ? { ...one, kind: 'file', target: '' } : one),
  );

  const listed = dependencies.map((one) => textIn([one], 'Dependency'));
  const found = spellNeeds(job.autoRequires ? needsOf(entries) : [], eopkgNeeds(job.revision, listed));
  const own = branch('Package', [
    elements,
    branch('RuntimeDependencies', [unique([...dependencies, ...found])]),
    branch('Provides', [spellOffers(offersOf(entries), eopkgOffers)]),
    // eopkg takes 0 for a missing size, and then cannot read its own database.
    leaf('InstalledSize', installedSize(members) || 1),
    job.source,
  ]);
  // It removes them in this order, so a folder follows what it holds.
  const files = [
    ...members.filter(({ kind }) => kind !== 'folder'),
    ...members.filter(({ kind }) => kind === 'folder').reverse(),
  ];
  const parts = {
    metadata: branch('PISI', [job.source, own]),
    files: longXmlOf('Files', mapLazily(files, fileElement)),
    install: tarOf(members),
  };
  const path = `${job.out}/${fileName(name, job.version, job.revision)}.eopkg`;
  await writeEopkg(system, path, parts, job.time, job.compression.level);
}

/** eopkg makes and removes folders as their files need. It is told only of one that is empty, or not root's plain one. */
function isListed(entries: readonly Listed[]): (member: StagedMember) => boolean {
  const parents = new Set(entries.map(({ path }) => posix.dirname(path)));
  return ({ kind, mode, user, group, listed }) =>
    kind !== 'folder' ||
    Boolean(listed && (!parents.has(listed.path) || mode !== 0o755 || user !== 'root' || group !== 'root'));
}

const TYPES: readonly (readonly [RegExp, string])[] = [
  [/^(usr\/)?(s?bin|libexec)\//, 'executable'],
  [/^(usr\/)?lib(32|64)?\/(?!pkgconfig\/)/, 'library'],
  [/^usr\/include\//, 'header'],
  [/^usr\/share\/(doc|help|gtk-doc)\//, 'doc'],
  [/^usr\/share\/man\//, 'man'],
  [/^usr\/share\/info\//, 'info'],
  [/^usr\/share\/locale\//, 'localedata'],
];

function fileElement(member: StagedMember): Element[] {
  const { path, kind, mode, uid, gid, size, target, records = {}, listed } = member;
  const hashed = kind === 'file' ? member.contents() : kind === 'link' && [bytesOf(target)];
  const attributes = Object.entries(records).map(([key, value]) =>
    leaf('ExtendedAttribute', value.toString('base64'), { label: key.replace('SCHILY.xattr.', '') }),
  );
  return branch('File', [
    leaf('Path', path),
    leaf(
      'Type',
      listed?.category === 'config' ? 'config' : (TYPES.find(([folder]) => folder.test(path))?.[1] ?? 'data'),
    ),
    leaf('Size', kind === 'link' ? bytesOf(target).length : size),
    leaf('Uid', uid),
    leaf('Gid', gid),
    leaf('Mode', `0${mode.toString(8)}`),
    leaf('Hash', hashed ? hashOf('sha1', hashed) : undefined),
    branch('ExtendedAttributes', attributes),
  ]);
}
