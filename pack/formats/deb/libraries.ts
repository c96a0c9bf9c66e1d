/** What dpkg-shlibdeps has to be told of the packaged libraries, and what a deb says of its own. */
import { posix } from 'node:path';
import { unique } from '../../collections.ts';
import type { Path } from '../../files/text.ts';
import { librariesFor, mayNeed } from '../../needs/needs.ts';
import type { Listed } from '../../staging/file-list.ts';

/** A soname as a shlibs file spells it: `libfoo.so.1` and `libfoo-1.so` are both `libfoo 1`. One without a version has none. */
export function shlibsName(soname = ''): string | undefined {
  const [, name, version] = /^(.+?)\.so\.(.+)$/.exec(soname) ?? /^(.+)-(\d.*)\.so$/.exec(soname) ?? [];
  return name && `${name} ${version}`;
}

/** A shlibs file that says of the private libraries that they need no package, even if the distro has one with that soname. */
export function privateShlibs(list: readonly Listed[], except: readonly string[] = []): string {
  const sonames = privateSonames(list).filter((soname) => !except.includes(soname));
  return sonames.map((soname) => `${shlibsName(soname)}\n`).join('');
}

function privateSonames(list: readonly Listed[]): string[] {
  const packaged = new Set(list.map(({ traits }) => traits.soname));
  return unique(list.flatMap(({ traits }) => traits.private ?? [])).filter(
    (one) => packaged.has(one) && shlibsName(one),
  );
}

/** Returns the sonames that a file takes from the distro, while another file of the list uses a private library of that name. */
export function namesakesIn(list: readonly Listed[]): (one: Listed) => string[] {
  const sonames = privateSonames(list);
  return (one) => (mayNeed(one) ? sonames.filter((soname) => librariesFor(one).includes(soname)) : []);
}

/** A further run of dh_shlibdeps, for the sonames that `shlibs.local` hides from files which take them from the distro. */
export interface DistroScan {
  /** It sets `${NAME:Depends}`, and reads `debian/shlibs.NAME`. */
  readonly name: string;
  readonly sonames: readonly string[];
}

/** Most packages need none. */
export function distroScans(list: readonly Listed[]): DistroScan[] {
  const sets = list.map(namesakesIn(list)).filter((sonames) => sonames.length > 0);
  const distinct = new Map(sets.map((sonames) => [sonames.join('/'), sonames]));
  return [...distinct.values()].map((sonames, index) => ({ name: `distro${index > 0 ? index + 1 : ''}`, sonames }));
}

/** The folders that have a library: all of them, or those that the loader searches. */
export function libraryFolders(list: readonly Listed[], withPrivate: boolean): Path[] {
  const isLibrary = ({ path, traits }: Listed): unknown =>
    withPrivate ? (traits.soname ?? (traits.dynamic && /\.so(\.[^/]*)?$/.test(path))) : traits.public;
  return unique(list.filter(isLibrary).map(({ path }) => posix.dirname(path)));
}

/** The links that only ldconfig will make, and without which dpkg-shlibdeps finds no library. */
export function sonameLinks(list: readonly Listed[]): { path: Path; target: Path }[] {
  const paths = new Set(list.map(({ path }) => path));
  const links = list.flatMap(({ path, traits: { ldconfig, soname } }) =>
    ldconfig && soname ? [[posix.join(posix.dirname(path), soname), posix.basename(path)] as const] : [],
  );
  return [...new Map(links)].flatMap(([path, target]) => (paths.has(path) ? [] : { path, target }));
}

/** The control file `triggers` of one package. */
export function triggersOf(files: readonly Listed[]): string {
  return files.some(({ traits }) => traits.ldconfig ?? (traits.public && traits.soname))
    ? 'activate-noawait ldconfig\n'
    : '';
}
