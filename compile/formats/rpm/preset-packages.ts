import type { PresetName } from '../../../spec/index.ts';

export const presetPackages: Readonly<Record<PresetName, readonly string[]>> = {
  meson: ['meson', 'ninja-build', 'pkgconfig'],
  cmake: ['cmake', 'pkgconfig'],
  waf: ['python3'],
  autotools: ['autoconf', 'automake', 'libtool', 'pkgconfig'],
  cargo: ['cargo'],
  go: ['golang'],
  cabal: ['ghc', 'ghc-Cabal-devel'],
  qmake: ['qt5-qtbase-devel'],
  python: ['python3-devel', 'python3-pip', 'python3-setuptools', 'python3-wheel'],
  gem: ['ruby-devel', 'rubygem-rake', 'rubygems'],
  perl: ['perl-ExtUtils-MakeMaker', 'perl-devel'],
  node: ['npm'],
  make: [],
};
