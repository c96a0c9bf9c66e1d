import type { Distro } from '../../model/distro.ts';
import { UNIT_DIR } from '../kit/folders.ts';
import { portableDistro } from '../portable/index.ts';

const LAYOUT = {
  devSuffix: 'dev',
  librarySuffix: 'libs',
  patchFormat: 'apk',
  libraryFolder: () => '/usr/lib',
};

export const alpine: Distro = {
  ...LAYOUT,
  key: 'alpine',
  title: 'Alpine Linux',
  image: 'alpine:latest',
  os: 'linux',
  debianSuite: undefined,
  workerTools: [],
  unitDir: UNIT_DIR,
  group: undefined,
  ownEntry: undefined,
};

export const portableApk: Distro = { ...portableDistro, ...LAYOUT, title: 'Alpine Linux, built on Debian' };
