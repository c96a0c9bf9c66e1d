/** How a format names the files that it outputs. A later build knows them by this, and leaves them out of its sources. */
export interface OutputNames {
  /**
   * Each matches the end of a package's path, from the output folder on. It has the groups `name` and `version`. The
   * group `mark` matches what no other tool would write there. A name with the group `revision` may be another tool's.
   */
  readonly packages: readonly RegExp[];
  /** Gets the paths in an output folder that has such a package, and returns those of the index and its like. */
  companions(paths: readonly string[]): string[];
}

/** Makes an entry of `packages`. In the text, NAME, VERSION and ARCH stand for those parts. */
function packagePattern(text: string): RegExp {
  const filled = text
    .replace('NAME', '(?<name>[^/]+?)')
    .replace('_VERSION', String.raw`_(?<version>\d[^/_]*)`)
    .replace('VERSION', String.raw`(?<version>\d[^/-]*)`)
    .replaceAll('ARCH', String.raw`[a-z\d_]+`);
  return new RegExp(`(?<=^|/)${filled}$`);
}

/** The paths that match, provided that the file which proves them to be an index is among the paths. */
function indexFiles(paths: readonly string[], proof: string, pattern: RegExp): string[] {
  return paths.includes(proof) ? paths.filter((path) => pattern.test(path)) : [];
}

/** Starts every manifest. Such a file is no part of a tag, or writing it into the project would outdate it. */
export const MANIFEST_MARK = '# Written by Tinsmith. Edit the recipe, and not this file.\n';

const DEB_RELEASE = String.raw`NAME_VERSION-((?<mark>(debian|ubuntu)[\d.]+u)[^/_-]+?|(?<revision>[^/_-]+?))`;

const DEB: OutputNames = {
  packages: [packagePattern(String.raw`${DEB_RELEASE}(_ARCH\.([du]?deb|changes|buildinfo)|\.dsc|\.debian\.tar\.xz)`)],
  companions: (paths) => [
    // Without our source package beside it, such an archive is upstream's own.
    ...paths.filter((path) => {
      const release = /^([^/]+)\.orig(-[A-Za-z0-9-]+)?\.tar\.(gz|bz2|xz)$/.exec(path)?.[1];
      return release && paths.some((other) => /^([^/]+)-[^/_-]+\.dsc$/.exec(other)?.[1] === release);
    }),
    ...indexFiles(
      paths,
      'Packages.gz',
      /^((Packages|Sources)(\.gz)?|InRelease|Release(\.gpg)?|by-hash\/.*|obsolete\.txt)$/,
    ),
  ],
};

const ZIP: OutputNames = {
  packages: [packagePattern(String.raw`NAME_VERSION-\d[^/_]*_ARCH\.zip`)],
  companions: () => [],
};

const RPM: OutputNames = {
  packages: [
    packagePattern(String.raw`(?<mark>(SRPMS|RPMS/ARCH)/)NAME-VERSION-[^/-]+\.ARCH\.rpm`),
    packagePattern(String.raw`SOURCES/NAME-VERSION-(?<mark>tinsmith(-[0-9a-f]{8})?)\.tar\.gz`),
  ],
  companions: (paths) => [
    ...indexFiles(paths, 'repodata/repomd.xml', /^(repodata\/|obsolete\.txt$)/),
    ...paths.flatMap((path) => {
      const [, stem, name] = /^SOURCES\/((.+)-[^-]+)-tinsmith(-[0-9a-f]{8})?\.tar\.gz$/.exec(path) ?? [];
      const isArchive = (other: string): boolean =>
        other.startsWith(`SOURCES/${stem}`) && /\.tar\.(gz|bz2|xz)$/.test(other);
      return stem ? [...paths.filter(isArchive), `SPECS/${name}/${name}.spec`] : [];
    }),
  ],
};

const APK: OutputNames = {
  packages: [packagePattern(String.raw`NAME-VERSION-r\d+\.apk`)],
  companions: (paths) => paths.filter((path) => path === 'APKINDEX.tar.gz'),
};

const PACMAN: OutputNames = {
  packages: [packagePattern(String.raw`NAME-(\d+:)?VERSION-[\d.]+-ARCH\.pkg\.tar(\.[a-z]+)?`)],
  // A `.db` alone may be any database.
  companions: (paths) =>
    paths.flatMap((path) => {
      const files = path.replace(/^([^/]+)\.db$/, '$1.files');
      return files !== path && paths.includes(files) ? [path, files, path.replace(/db$/, 'history')] : [];
    }),
};

const EOPKG: OutputNames = {
  packages: [packagePattern(String.raw`NAME-VERSION-\d+-\d+-ARCH\.eopkg`)],
  companions: (paths) =>
    paths.filter((path) => /^(eopkg-index\.xml(\.xz)?(\.sha1sum)?|[^/]+\.delta\.eopkg)$/.test(path)),
};

const TAR: OutputNames = {
  packages: [packagePattern(String.raw`NAME_VERSION-\d[^/_]*_ARCH\.tar(\.(gz|xz|zst))?`)],
  companions: () => [],
};

/** The names of every kind of output. Disks, ISOs, kernels and system extensions have a distro's key in theirs. */
export function outputNamesFor(distros: readonly string[]): OutputNames[] {
  const system = String.raw`NAME-v?VERSION-[^/-]+-(?<mark>${distros.join('|')})-[\w-]+\.(raw|qcow2|iso|vmlinuz|initrd|cmdline|packages)`;
  return [DEB, ZIP, RPM, APK, PACMAN, EOPKG, TAR, { packages: [packagePattern(system)], companions: () => [] }];
}
