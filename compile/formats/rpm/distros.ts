import type { Platform } from '../../../llb/index.ts';
import type { Tool } from '../../model/package-manager.ts';

/** What Tinsmith knows of a distro. To add one, add a row. */
export type Distro = DebDistro | RpmDistro | WindowsDistro;

interface Common {
  readonly title: string;
  readonly image: string;
  /** Set where the image is a Debian suite, which the command can make from a mirror. */
  readonly debianSuite?: string;
  /** Where systemd units are installed. */
  readonly unitDir: string;
}

interface DebDistro extends Common {
  readonly family: 'deb';
  /** Goes into the Debian revision, so that a newer release's build is an upgrade. */
  readonly release: string;
}

interface RpmDistro extends Common {
  /** `portable` makes rpms on Debian. */
  readonly family: 'rpm' | 'portable';
  /** The oldest rpm that must read its packages. */
  readonly rpm: string;
  /** The end of the release, where the worker has no `%dist` of its own. */
  readonly dist?: string;
  /** For installing into an empty root. The worker's own by default. */
  readonly releasever?: string;
  /** Whether 64-bit libraries are in /usr/lib64. */
  readonly lib64: boolean;
  /** What an image that starts empty always gets. */
  readonly basePackages: readonly string[];
  /** Where they differ from Fedora's. */
  readonly tools?: Partial<Record<Tool, readonly string[]>>;
}

interface WindowsDistro extends Common {
  readonly family: 'windows';
}

export function rpmDistro(distro: Distro): RpmDistro {
  if (!('rpm' in distro)) throw new Error(`${distro.title} has no rpm packages`);
  return distro;
}

export function libraryFolder({ lib64 }: RpmDistro, { architecture }: Platform): string {
  return lib64 && !['arm', '386'].includes(architecture) ? '/usr/lib64' : '/usr/lib';
}

const SPLIT_USR = '/lib/systemd/system';
const MERGED_USR = '/usr/lib/systemd/system';

function debian(suite: string, version: string, unitDir: string): DebDistro {
  return {
    family: 'deb',
    title: `Debian ${version}`,
    image: `debian:${suite}`,
    debianSuite: suite,
    release: `debian${version}`,
    unitDir,
  };
}

function ubuntu(suite: string, version: string, unitDir: string): DebDistro {
  return { family: 'deb', title: `Ubuntu ${version}`, image: `ubuntu:${suite}`, release: `ubuntu${version}`, unitDir };
}

function fedoraLike(title: string, image: string, rpm: string, releasePackage: string): RpmDistro {
  return {
    family: 'rpm',
    title,
    image,
    rpm,
    lib64: true,
    basePackages: [releasePackage, 'tzdata'],
    unitDir: MERGED_USR,
  };
}

const ENTERPRISE_RPM = { 8: '4.14', 9: '4.16', 10: '4.19' };

function enterprise(name: string, repository: string, releasePackage: string, version: 8 | 9 | 10): RpmDistro {
  return {
    ...fedoraLike(`${name} ${version}`, `${repository}:${version}`, ENTERPRISE_RPM[version], releasePackage),
    dist: `.el${version}`,
    releasever: String(version),
  };
}

/** These images come with tdnf alone, which cannot take a file without a signature: the worker gets dnf too. */
function mariner(title: string, repository: string, releasever: string, dist: string): RpmDistro {
  return {
    ...fedoraLike(title, `mcr.microsoft.com/${repository}/base/core:${releasever}`, '4.18', ''),
    dist,
    releasever,
    lib64: false,
    basePackages: ['distroless-packages-minimal'],
    tools: {
      packing: ['rpm-build', 'binutils', 'findutils', 'gawk', 'ca-certificates', 'dnf'],
      compiler: ['build-essential'],
    },
  };
}

export const distros: Readonly<Record<string, Distro>> = {
  bullseye: debian('bullseye', '11', SPLIT_USR),
  bookworm: debian('bookworm', '12', SPLIT_USR),
  trixie: debian('trixie', '13', MERGED_USR),
  bionic: ubuntu('bionic', '18.04', SPLIT_USR),
  focal: ubuntu('focal', '20.04', SPLIT_USR),
  jammy: ubuntu('jammy', '22.04', SPLIT_USR),
  noble: ubuntu('noble', '24.04', MERGED_USR),
  resolute: ubuntu('resolute', '26.04', MERGED_USR),
  mariner2: mariner('CBL-Mariner 2', 'cbl-mariner', '2.0', '.cm2'),
  azlinux3: mariner('Azure Linux 3', 'azurelinux', '3.0', '.azl3'),
  azlinux4: {
    ...fedoraLike('Azure Linux 4', 'mcr.microsoft.com/azurelinux-beta/base/core:4.0', '6.0', 'azurelinux-release'),
    dist: '.azl4',
    releasever: '4.0',
    tools: {
      packing: ['rpm-build', 'azurelinux-rpm-config', 'binutils', 'findutils', 'gawk'],
      compiler: ['gcc', 'gcc-c++', 'make', 'autoconf', 'automake', 'bison', 'libtool', 'pkgconf'],
    },
  },
  almalinux8: enterprise('AlmaLinux', 'almalinux', 'almalinux-release', 8),
  almalinux9: enterprise('AlmaLinux', 'almalinux', 'almalinux-release', 9),
  almalinux10: enterprise('AlmaLinux', 'almalinux', 'almalinux-release', 10),
  rockylinux8: enterprise('Rocky Linux', 'rockylinux', 'rocky-release', 8),
  rockylinux9: enterprise('Rocky Linux', 'rockylinux', 'rocky-release', 9),
  // Docker's own library has no image of this release.
  rockylinux10: enterprise('Rocky Linux', 'rockylinux/rockylinux', 'rocky-release', 10),
  fedora: fedoraLike('Fedora', 'fedora:latest', '6.0', 'fedora-release-container'),
  windowscross: { family: 'windows', title: 'Windows', image: 'ubuntu:jammy', unitDir: MERGED_USR },
  portable: {
    family: 'portable',
    title: 'Any Linux',
    image: 'debian:bookworm',
    debianSuite: 'bookworm',
    rpm: '4.14',
    lib64: true,
    basePackages: [],
    unitDir: MERGED_USR,
  },
};
