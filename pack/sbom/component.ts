/** What an SBOM lists. */

export interface Licensed {
  /** As its authors wrote it. */
  readonly license?: string | undefined;
  /** Set if `license` is known to be an SPDX expression. It has the licences in that which SPDX does not list, by their ids. */
  readonly licenseTexts?: Readonly<Record<string, { readonly name: string; readonly text: string }>> | undefined;
}

/** A package, a module or a source. */
export interface Component extends Licensed {
  readonly name: string;
  readonly version?: string | undefined;
  readonly purl?: string | undefined;
  readonly address?: string | undefined;
  /** In hexadecimal, by SPDX's name for the algorithm. */
  readonly hashes?: Readonly<Record<string, string>> | undefined;
  /** Where it was found, or what it was built from. */
  readonly note?: string | undefined;
  /** True for a module that a bundler or linker may or may not have merged in. */
  readonly isUncertain?: boolean | undefined;
}

/** A package that a distro's package manager has installed. */
export interface SystemPackage extends Licensed {
  readonly type: 'deb' | 'rpm' | 'apk' | 'alpm' | 'generic';
  readonly name: string;
  /** With its epoch and its release. */
  readonly version: string;
  readonly architecture: string;
  readonly source?: { readonly name: string; readonly version: string } | undefined;
}

export interface Inventory {
  /** From os-release. */
  readonly system: { readonly id: string; readonly version: string } | undefined;
  readonly packages: readonly SystemPackage[];
  /** Of programming languages. */
  readonly modules: readonly Component[];
}

/** What a document is about. */
export interface Subject extends Component {
  /** The document's. */
  readonly file: string;
  readonly supplier?: string | undefined;
  readonly website?: string | undefined;
  readonly summary?: string | undefined;
  readonly time: number;
}

/** Gives each component the licence of the one in `licensed` that has its package URL. */
export function withLicenses(components: readonly Component[], licensed: readonly Component[]): Component[] {
  // Go's standard library has two spellings.
  const keyOf = ({ purl: url }: Component): string | undefined => url?.replace('/stdlib@v', '/stdlib@');
  const byUrl = new Map(licensed.flatMap((one) => (one.purl && one.license ? [[keyOf(one), one]] : [])));
  return components.map((one) => {
    const { license, licenseTexts } = byUrl.get(keyOf(one)) ?? one;
    return license ? { ...one, license, licenseTexts } : one;
  });
}

/** The rules of the types' definitions in the specification. */
const LOWERCASE_TYPES = ['alpm', 'apk', 'bitbucket', 'composer', 'deb', 'github', 'oci', 'pypi'];
const LOWERCASE_VERSIONS = ['oci', 'pypi'];
const WITHOUT_NAMESPACE = ['cargo', 'gem', 'nuget', 'oci', 'pypi'];

function segmentsOf(type: string, path: string): string[] {
  const cased = LOWERCASE_TYPES.includes(type) ? path.toLowerCase() : path;
  const segments = (type === 'pypi' ? cased.replaceAll('_', '-') : cased).split('/').filter(Boolean);
  if (WITHOUT_NAMESPACE.includes(type)) return [segments.join('/')];
  return segments.map((segment, index) => (type === 'rpm' && index === 0 ? segment.toLowerCase() : segment));
}

/** Only letters, digits and `.-_~:` stand for themselves. */
function encoded(text: string): string {
  return encodeURIComponent(text)
    .replace(/[!'()*]/g, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`)
    .replaceAll('%3A', ':');
}

/** https://github.com/package-url/purl-spec. `path` is the namespace and the name. */
export function purl(
  type: string,
  path: string,
  version?: string,
  qualifiers: Record<string, string | undefined> = {},
): string {
  const query = Object.keys(qualifiers)
    .sort()
    .flatMap((key) => (qualifiers[key] ? `${key}=${encoded(qualifiers[key])}` : []));
  const name = segmentsOf(type, path).map(encoded).join('/');
  const cased = LOWERCASE_VERSIONS.includes(type) ? version?.toLowerCase() : version;
  return `pkg:${type}/${name}${cased ? `@${encoded(cased)}` : ''}${query.length > 0 ? `?${query.join('&')}` : ''}`;
}

/** The namespace of a distro's package is its vendor, which the id in os-release does not always name. */
const VENDORS = new Map(
  Object.entries({
    'opensuse-leap': 'opensuse',
    'opensuse-tumbleweed': 'opensuse',
    rhel: 'redhat',
    sles: 'suse',
    // `portable` makes these formats for one distro each.
    'portable alpm': 'arch',
    'portable apk': 'alpine',
  }),
);

export function systemComponent(
  one: SystemPackage,
  system: Inventory['system'],
  id = system?.id ?? 'linux',
): Component {
  const vendor = VENDORS.get(id === 'portable' ? `${id} ${one.type}` : id) ?? id;
  const { type, name, version, architecture, license, licenseTexts, source } = one;
  const [, epoch, rest] = (type === 'rpm' && /^(\d+):(.*)/.exec(version)) || [];
  const upstream =
    type === 'rpm'
      ? source && `${source.name}-${source.version}.src.rpm`
      : source && source.name !== name
        ? `${source.name}${source.version === version ? '' : `@${source.version}`}`
        : undefined;
  const distro = system && [system.id, system.version].filter(Boolean).join('-');
  return {
    name,
    version,
    license,
    licenseTexts,
    purl: purl(type, type === 'generic' ? name : `${vendor}/${name}`, rest ?? version, {
      arch: architecture,
      distro,
      epoch,
      upstream,
    }),
    // Advisories are about source packages, and these are the words in which trivy looks for one.
    note: source && `built package from: ${source.name} ${epoch ? `${epoch}:` : ''}${source.version}`,
  };
}
