/** Which release of glibc a program or library asks for. */
import { compareVersions } from '../formats/deb/version.ts';
import type { Elf } from './elf.ts';
import { neededVersions } from './symbols.ts';

/** What a program asks for that takes only the loader from glibc. No scanner of libraries finds that need. */
export const ANY_GLIBC = '2';

/** The C library that the program's loader belongs to, if it is not linked with one: Go makes such programs. */
export function impliedLibc({ loader = '', needed }: Elf): 'libc.so.6' | 'libc.so' | undefined {
  const name = /^(?:\/usr)?\/lib\w*\/(ld[\w-]*)\.so\.\d$/.exec(loader)?.[1];
  if (!name || needed.some((one) => /^libc\.(so|musl)/.test(one))) return undefined;
  return name.startsWith('ld-musl') ? 'libc.so' : 'libc.so.6';
}

/** The oldest that has all the versions without which the loader refuses the file. */
export function glibcOf(elf: Elf): string | undefined {
  // On some processors libgcc has a version of that name too, also beside musl.
  const versions = neededVersions(elf).filter(({ library }) => !library.startsWith('libgcc_s.'));
  const least = impliedLibc(elf) === 'libc.so.6' ? ANY_GLIBC : undefined;
  return newestOf([least, ...versions.map(({ version }) => releaseOf(version))]);
}

/** The release that brought a symbol version, such as `2.34` for `GLIBC_2.34`. */
export function releaseOf(version: string): string | undefined {
  return version === 'GLIBC_ABI_DT_RELR' ? '2.36' : /^GLIBC_(\d{1,4}(\.\d{1,4}){1,2})$/.exec(version)?.[1];
}

export function isNewer(release: string, other: string): boolean {
  return compareVersions(release, other) > 0;
}

export function newestOf(versions: readonly (string | undefined)[]): string | undefined {
  return [...new Set(versions)]
    .filter((one) => one !== undefined)
    .sort(compareVersions)
    .at(-1);
}
