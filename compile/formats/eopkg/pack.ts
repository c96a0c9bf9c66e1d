import { OUT_DIR } from '../../model/paths.ts';
import type { Listed } from '../../packages/staging/file-list.ts';
import { needsOf, pkgconfigOf } from '../kit/needs.ts';
import {
  hashOf,
  installedSize,
  membersOf,
  type PackingEach,
  type StagedMember,
  stagedPackages,
} from '../kit/staged.ts';
import { fileOf, tarOf } from '../kit/tar.ts';
import { bytes, type Task, type Workshop } from '../kit/task.ts';
import { declaredOwners } from './accounts.ts';
import { writeEopkg } from './archive.ts';
import { fileName, pinOf } from './metadata.ts';
import { branch, leaf } from './xml.ts';

export interface Described {
  readonly name: string;
  /** XML, as metadata.ts makes it. */
  readonly elements: string;
  readonly dependencies: readonly string[];
  /** For sysusers.d. */
  readonly accounts: string;
}

export interface PackJob extends PackingEach<Described> {
  readonly version: string;
  readonly release: string;
  /** The element `Source`. */
  readonly source: string;
  readonly level: number;
}

export const packTask: Task<PackJob> = {
  name: 'pack eopkg',
  async run(job, shop) {
    for (const [one, entries] of stagedPackages(shop, job)) await writePackage(job, shop, one, entries);
    return undefined;
  },
};

/** Solus's packages of the interpreters that not every system has. */
export const INTERPRETERS: ReadonlyMap<string, string> = new Map(
  Object.entries({ perl: 'perl', python3: 'python3', ruby: 'ruby', node: 'nodejs', zsh: 'zsh' }),
);

async function writePackage(
  job: PackJob,
  shop: Workshop,
  described: Described,
  entries: readonly Listed[],
): Promise<void> {
  const { name, elements, dependencies, accounts } = described;
  const staged = membersOf(shop, job, entries).filter(isListed(entries));
  const declared = Object.entries({ sysusers: accounts, tmpfiles: declaredOwners(staged) }).flatMap(([kind, text]) =>
    text ? { ...fileOf(`usr/lib/${kind}.d/${name}-package.conf`, text, job.fileTime), listed: undefined } : [],
  );
  // eopkg cannot make a hard link over the file of an earlier release.
  const members = [...staged, ...declared].map(
    (one): StagedMember => (one.kind === 'hard link' ? { ...one, kind: 'file', target: '' } : one),
  );

  const { siblings, interpreters } = needsOf(job.autoRequires ? entries : []);
  const found = [
    ...siblings.map((one) => pinOf(one, job.release)),
    ...interpreters.map((one) => leaf('Dependency', INTERPRETERS.get(one))),
  ];
  const own = branch('Package', [
    elements,
    branch('RuntimeDependencies', [...new Set([...dependencies, ...found])]),
    branch(
      'Provides',
      pkgconfigOf(entries).map(({ name, version }) => leaf('PkgConfig', name, { version })),
    ),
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
    files: `<Files>\n${files.map(fileElement).join('')}</Files>\n`,
    install: tarOf(members),
  };
  await writeEopkg(shop, `${OUT_DIR}/${fileName(name, job.version, job.release)}.eopkg`, parts, job.time, job.level);
}

/** eopkg makes and removes folders as their files need. It is told only of one that is empty, or not root's plain one. */
function isListed(entries: readonly Listed[]): (member: StagedMember) => boolean {
  const parents = new Set(entries.map(({ path }) => path.slice(1, path.lastIndexOf('/'))));
  return ({ path, kind, mode, user, group, listed }) =>
    kind !== 'folder' ||
    Boolean(listed && (!parents.has(path) || mode !== 0o755 || user !== 'root' || group !== 'root'));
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

function fileElement({
  path,
  kind,
  mode,
  uid,
  gid,
  size,
  target,
  contents,
  records = {},
  listed,
}: StagedMember): string {
  const hashed = kind === 'file' ? contents() : kind === 'link' && [bytes(target)];
  const attributes = Object.entries(records).map(([key, value]) =>
    leaf('ExtendedAttribute', bytes(value).toString('base64'), { label: key.replace('SCHILY.xattr.', '') }),
  );
  return branch('File', [
    leaf('Path', path),
    leaf(
      'Type',
      listed?.role === 'config' && kind === 'file'
        ? 'config'
        : (TYPES.find(([folder]) => folder.test(path))?.[1] ?? 'data'),
    ),
    leaf('Size', kind === 'link' ? target.length : size),
    leaf('Uid', uid),
    leaf('Gid', gid),
    leaf('Mode', `0${mode.toString(8)}`),
    leaf('Hash', hashed ? hashOf('sha1', hashed) : undefined),
    branch('ExtendedAttributes', attributes),
  ]);
}
