import type { PresetName } from '../../../spec/index.ts';

export const presetPackages: Readonly<Record<PresetName, readonly string[]>> = {
  meson: ['gettext', 'meson', 'pkgconf'],
  cmake: ['cmake', 'gettext', 'pkgconf'],
  waf: ['python3'],
  autotools: ['autoconf', 'automake', 'gettext-dev', 'libtool', 'pkgconf'],
  cargo: ['cargo'],
  go: ['go'],
  cabal: ['ghc'],
  qmake: ['qt5-qtbase-dev'],
  python: ['python3-dev', 'py3-pip', 'py3-setuptools', 'py3-wheel'],
  gem: ['git', 'ruby-dev', 'ruby-rake'],
  perl: ['perl-dev'],
  node: ['npm'],
  maven: ['java-jdk', 'maven'],
  gradle: ['gradle', 'java-jdk'],
  make: [],
};
