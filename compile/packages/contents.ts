import { posix } from 'node:path';
import {
  type Artifact,
  type Artifacts,
  type Dictionary,
  fail,
  type Location,
  locate,
  type Recipe,
} from '../../spec/index.ts';
import type { Layout } from '../model/package-manager.ts';
import { capabilitiesOf } from './capabilities.ts';

/** What a file is for, which sets its default mode and how a format marks it. */
type Role = 'program' | 'config' | 'manual' | 'doc' | 'license' | 'plain';

interface Attributes {
  readonly mode?: number | undefined;
  readonly user?: string | undefined;
  readonly group?: string | undefined;
  /** As `setcap` reads them. */
  readonly capabilities?: string | undefined;
  readonly at?: Location | undefined;
}

export type Content = Attributes &
  (
    | {
        readonly kind: 'copy';
        readonly role: Role;
        /** A path or a glob in the build folder. */
        readonly from: string;
        readonly folder: string;
        /** Each match keeps its own name when absent. */
        readonly name?: string | undefined;
      }
    | { readonly kind: 'folder'; readonly path: string }
    | { readonly kind: 'link'; readonly path: string; readonly target: string }
  );

export interface Unit {
  readonly name: string;
  readonly enable: boolean;
  readonly start: boolean;
}

/** For looking at a recipe apart from any distro. */
const ANY_LAYOUT = { libs: '/usr/lib', licenses: '/usr/share/licenses', units: '/usr/lib/systemd/system' };

/** Every kind of artifact as one list. This is the only place that knows the kinds. */
export function contentsOf(recipe: Recipe, layout: Layout & { readonly units: string } = ANY_LAYOUT): Content[] {
  const { artifacts = {} } = recipe;
  const copies = (entries: Dictionary<Artifact> | undefined, role: Role, root: string): Content[] =>
    each(entries, (from, artifact, at) => ({
      kind: 'copy',
      role,
      from,
      folder: posix.resolve(root, `./${artifact.subpath ?? ''}`),
      name: artifact.name || undefined,
      mode: artifact.permissions || inlineMode(recipe, from),
      capabilities: capabilitiesOf(artifact),
      ...ownerOf(artifact),
      at,
    }));
  const folders = (entries: NonNullable<Artifacts['createDirectories']>['state'], root: string): Content[] =>
    each(entries, (path, folder, at) => ({
      kind: 'folder',
      path: posix.resolve(root, `./${path}`),
      mode: folder.mode || undefined,
      ...ownerOf(folder),
      at,
    }));
  /** For the kinds whose entries say where they go in another way. */
  const placed = <T>(entries: Dictionary<T> | undefined, place: (entry: T) => [Role, Artifact]): Content[] =>
    each(entries, (from, entry, at) => {
      const [role, artifact] = place(entry);
      return { ...(copies({ [from]: artifact }, role, '/')[0] as Content), at };
    });

  const contents: Content[] = [
    ...folders(artifacts.createDirectories?.config, '/etc'),
    ...folders(artifacts.createDirectories?.state, '/var/lib'),
    ...copies(artifacts.binaries, 'program', '/usr/bin'),
    ...copies(artifacts.libexec, 'program', '/usr/libexec'),
    ...copies(artifacts.libs, 'plain', layout.libs),
    ...copies(artifacts.opt, 'plain', '/opt'),
    ...copies(artifacts.headers, 'plain', '/usr/include'),
    ...copies(artifacts.data_dirs, 'plain', '/usr/share'),
    ...copies(artifacts.manpages, 'manual', '/usr/share/man'),
    ...copies(artifacts.docs, 'doc', `/usr/share/doc/${recipe.name}`),
    ...copies(artifacts.licenses, 'license', layout.licenses),
    ...copies(artifacts.configFiles, 'config', '/etc'),
    ...[artifacts.systemdUnits, artifacts.systemd?.units].flatMap((units) =>
      placed(units, ({ name }) => ['plain', { subpath: layout.units, name }]),
    ),
    ...placed(artifacts.systemd?.dropins, ({ unit, name }) => [
      'plain',
      { subpath: `${layout.units}/${unit}.d`, name },
    ]),
    ...placed(artifacts.files, ({ dest, ...rest }) => [
      posix.resolve(dest).startsWith('/etc/') ? 'config' : 'plain',
      dest.endsWith('/')
        ? { ...rest, subpath: dest }
        : { ...rest, subpath: posix.dirname(dest), name: posix.basename(dest) },
    ]),
    ...(artifacts.links ?? []).map(
      (link): Content => ({
        kind: 'link',
        path: posix.resolve('/', link.dest),
        target: link.source,
        ...ownerOf(link),
        at: locate(link),
      }),
    ),
  ];
  refuseDuplicates(contents);
  return contents;
}

export function unitsOf({ systemd, systemdUnits }: Artifacts): Unit[] {
  return [systemdUnits, systemd?.units].flatMap((units) =>
    each(units, (from, { name, enable = false, start = false }, at) => {
      const unit = name || posix.basename(from);
      if ((enable || start) && isGlob(unit))
        fail('a unit to enable or start needs its own line: list it without a glob', at);
      return { name: unit, enable, start };
    }),
  );
}

function each<T, Result>(
  entries: Dictionary<T> = {},
  convert: (key: string, entry: T, at: Location | undefined) => Result,
): Result[] {
  return Object.entries(entries)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, entry]) => convert(key, entry, locate(entries, key)));
}

function ownerOf({ user, group }: Pick<Artifact, 'user' | 'group'>): Pick<Attributes, 'user' | 'group'> {
  const unlessRoot = (name?: string): string | undefined =>
    name && name !== 'root' && name !== '0' ? name : undefined;
  return { user: unlessRoot(user), group: unlessRoot(group) };
}

/** The mode that the recipe gave to an inline file is meant for the package too. */
function inlineMode({ sources }: Recipe, from: string): number | undefined {
  const [name = '', member, deeper] = posix.normalize(from).split('/').filter(Boolean);
  const { file, dir } = sources?.[name]?.inline ?? {};
  const entry = member === undefined ? (file ?? dir) : deeper === undefined ? dir?.files?.[member] : undefined;
  return entry?.permissions || undefined;
}

function isGlob(path: string): boolean {
  return /[*?[]/.test(path);
}

/** Catches before anything builds what staging would: only it knows what a glob matches, or that a path is a folder. */
function refuseDuplicates(contents: readonly Content[]): void {
  const seen = new Map<string, Content>();
  for (const content of contents) {
    if (content.kind === 'copy' && (isGlob(content.from) || !['program', 'manual'].includes(content.role))) continue;
    const path =
      content.kind === 'copy' ? posix.join(content.folder, content.name ?? posix.basename(content.from)) : content.path;
    const first = seen.get(path);
    if (first)
      fail(
        `this and the artifact on line ${first.at?.line} are both installed as ${path}: rename or remove one`,
        content.at,
      );
    seen.set(path, content);
  }
}
