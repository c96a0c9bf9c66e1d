import { librariesFor, mayNeed } from '../../../pack/index.ts';
import type { Check } from '../../packages/audit/check.ts';

/**
 * The sonames that Debian has chosen itself, or has kept where the rpm distros have another.
 *
 * Debian's are from the Contents index, the libraries and the patches of 12.15. The others are from Fedora's spec files, as
 * github.com/microsoft/azurelinux has them at afd2c0a114 (April 2026), from conda-forge's builds, and from what rpms require. The list leaves out a
 * soname that differs only because a distro has another release of the library.
 */
const DEBIANS = [
  // Elsewhere these end in .so.1, .so.0, .so.1, .so.3, and .so.1 or .so.0.
  /^lib(bz2\.so\.1\.0|edit\.so\.2|pcap\.so\.0\.8|sasl2\.so\.2|pcre(16|32|posix)?\.so\.3)$/,
  // Elsewhere these end in .so.1.02, .so.3, .so.0, .so.2.1 and .so.1.0.
  /^lib(devmapper(-event)?\.so\.1\.02\.1|glut\.so\.3\.12|inih\.so\.1|jbig\.so\.0|milter\.so\.1\.0\.1)$/,
  // openSUSE's ends in .so.0.
  /^libtinyxml\.so\.2\.6\.2$/,
  // Elsewhere these are libcryptopp, libldap and liblber, and liblua-5.4.so.
  /^lib(crypto\+\+\.so\.\d+|l(dap|ber)-2\.5\.so\.0|lua5\.\d(-c\+\+)?\.so\.0)$/,
  // Debian builds these in several flavours, and puts the flavour into the name.
  /^lib(curl-(gnutls|nss)|hdf5_(serial|openmpi|mpich)\w*|netcdf_(mpi|pnetcdf)|(bfd|opcodes)-[\d.]+-system)\.so/,
  // Debian marks a soname that it has changed or made up, as in .so.1d, .so.5deb1, .so.5abi2 and .so.2v5.
  /\.so\.[\d.]+((d|deb|debian|abi)\d*|v5|t64)$|-debian\.so/,
];

/** `known` are the sonames that the format's distro is known to have. */
export function debianLibraries(known: ReadonlyMap<string, string> = new Map()): Check {
  return {
    name: 'debian-library',
    message:
      "only Debian has this library under this name: link it statically, as with -l:libbz2.a, package it too, or build the distro's own target",
    finds: (entry, { list }) =>
      mayNeed(entry) &&
      librariesFor(entry)
        .filter((soname) => DEBIANS.some((one) => one.test(soname)) && !known.has(soname))
        .filter((soname) => !list.some(({ traits }) => traits.public && traits.soname === soname))
        .join(', '),
    // A plain archive requires nothing, and may be meant for Debian.
    onlyWarns: (_, { format }) => !format.isInstalled,
  };
}
