import type { PresetName } from '../../../spec/index.ts';

export const presetPackages: Readonly<Record<PresetName, readonly string[]>> = {
  meson: ['meson', 'ninja-build', 'pkg-config'],
  cmake: ['cmake', 'pkg-config'],
  waf: ['python3'],
  autotools: ['autoconf', 'automake', 'libtool', 'pkg-config'],
  cargo: ['cargo'],
  go: ['golang-go'],
  cabal: ['ghc'],
  qmake: ['qt5-qmake', 'qtbase5-dev'],
  python: ['python3-dev', 'python3-pip', 'python3-setuptools', 'python3-wheel'],
  gem: ['rake', 'ruby', 'ruby-dev'],
  perl: ['perl'],
  node: ['npm'],
  make: [],
};
