/** The relations that follow from the files, as Fedora's generators would spell them. elfdeps finds those of libraries. */
import { ANY_GLIBC } from '../../files/glibc.ts';
import { type NeedsTable, nothing, type OffersTable } from '../../needs/needs.ts';

/** Without a constraint that rpm could not read. */
function pkgconfig(name: string, operator = '', version = ''): string {
  const isReadable = /^([<>]=?|=)$/.test(operator) && /^[\w.+~]+(-[\w.+~]+)?$/.test(version) && !version.includes('..');
  return `pkgconfig(${name})${isReadable ? ` ${operator} ${version}` : ''}`;
}

export function rpmNeeds(pinOf: (name: string, isOfSameArchitecture: boolean) => string): NeedsTable {
  return {
    sibling: ({ name, isOfSameArchitecture }) => pinOf(name, isOfSameArchitecture),
    library: nothing,
    glibc: ({ release }) => (release === ANY_GLIBC ? 'glibc' : []),
    interpreter: ({ path }) => path,
    program: ({ name, isSearched }) => (isSearched ? `/usr/bin/${name}` : []),
    language({ language, release }) {
      if (language === 'perl') return '/usr/bin/perl';
      if (language === 'ruby') return ['/usr/bin/ruby', ...(release ? [`ruby(abi) = ${release}.0`] : [])];
      return release ? `python(abi) = ${release}` : '/usr/bin/python3';
    },
    requirement: ({ capability }) => (/^[a-z0-9]+\([\w.:-]+\)$/.test(capability) ? capability : []),
    pkgconfig: ({ name, operator, version }) => pkgconfig(name, operator, version),
    'pkg-config': () => '/usr/bin/pkg-config',
  };
}

export const rpmOffers: OffersTable = {
  library: nothing,
  command: nothing,
  pkgconfig: ({ name, version }) => pkgconfig(name, '=', version),
  // From 4.19 on, rpm makes a package depend on the owners of its files.
  user: ({ name }) => `user(${name})`,
  group: ({ name }) => `group(${name})`,
};
