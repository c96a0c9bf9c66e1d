/**
 * Debian gives many libraries symbol versions that other distros' builds lack, such as libcurl's `CURL_OPENSSL_4`. The
 * loader does without those, and rpm would not. So a portable rpm requires only the versions that are upstream's.
 */
import { unique } from '../../collections.ts';
import { librariesFor, offersOf } from '../../needs/needs.ts';
import type { Listed } from '../../staging/file-list.ts';

/**
 * The libraries whose own build gives them their symbol versions, on every distro. The first line has those of glibc and gcc.
 * For the others, the versions of Debian 12 are also in conda-forge's builds, or in what the packages of rpm distros require.
 */
const VERSIONED_UPSTREAM = new Set(
  `c m dl rt pthread util resolv anl mvec gcc_s stdc++ gomp atomic gfortran quadmath
  acl asound attr blkid crypt crypto dbus-1 dw elf fuse3 gcrypt gnutls gpg-error gssapi_krb5 idn2 krb5 lzma mount numa pam
  png16 pulse ssl systemd udev uuid xkbcommon xml2 z`.split(/\s+/),
);

/** The sonames that the files need, and whose symbol versions may be Debian's alone. */
export function withDebianVersions(list: readonly Listed[]): string[] {
  const packaged = offersOf(list).flatMap((one) => (one.kind === 'library' ? one.soname : []));
  const isUpstream = (soname: string): boolean =>
    /^(ld[-.6]|libQt\d)/.test(soname) || VERSIONED_UPSTREAM.has(soname.replace(/^lib|\.so.*/g, ''));
  return unique(list.flatMap(librariesFor)).filter((soname) => !isUpstream(soname) && !packaged.includes(soname));
}

/** Whether elfdeps has named a version of one of those, as in `libcurl.so.4(CURL_OPENSSL_4)(64bit)`. */
export function namesVersionOf(sonames: readonly string[], requirement: string): boolean {
  return sonames.includes(/^([^(]+)\([^)]/.exec(requirement)?.[1] ?? '');
}
