/** Which release of glibc a program or library asks for. */
import { compareVersions } from '../formats/deb/version.ts';
import type { Elf } from './elf.ts';
import { neededVersions } from './symbols.ts';

/** What a program asks for that takes only the loader from glibc. No scanner of libraries finds that need. */
export const ANY_GLIBC = '2';

/** The soname of the C library that the file is linked with, or else that its loader belongs to: Go makes such programs. */
export function libcOf({ loader = '', needed }: Elf): string | undefined {
  const name = /^(?:\/usr)?\/lib\w*\/(ld[\w-]*)\.so\.\d$/.exec(loader)?.[1];
  const implied = name && (name.startsWith('ld-musl') ? 'libc.so' : 'libc.so.6');
  return needed.find((one) => /^libc\.(so|musl)/.test(one)) ?? implied;
}

/** The oldest that has all the versions without which the loader refuses the file. */
export function glibcOf(elf: Elf): string | undefined {
  // On some processors libgcc has a version of that name too, also beside musl.
  const versions = neededVersions(elf).filter(({ library }) => !library.startsWith('libgcc_s.'));
  const libc = libcOf(elf);
  const least = libc === 'libc.so.6' && !elf.needed.includes(libc) ? ANY_GLIBC : undefined;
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
