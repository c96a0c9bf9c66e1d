import type { PresetName } from '../../spec/index.ts';
import autotools from './autotools.sh';
import cabal from './cabal.sh';
import cargo from './cargo.sh';
import cmake from './cmake.sh';
import gem from './gem.sh';
import go from './go.sh';
import make from './make.sh';
import meson from './meson.sh';
import node from './node.sh';
import perl from './perl.sh';
import python from './python.sh';
import qmake from './qmake.sh';
import waf from './waf.sh';

export type Phase = 'configure' | 'build' | 'check' | 'install';

/** A build system. To add one, add a row and its script. Each package manager names the packages that it needs. */
interface Preset {
  /** Defines a function `do_<phase>` for each of `phases`. See common.sh. */
  readonly script: string;
  readonly phases: readonly Phase[];
  /** Set where the tests have to be asked for before their own phase. The script then gets `$TINSMITH_CHECK`. */
  readonly configuresTests?: boolean;
  /** A project has one of these at its top. A `*` stands for any name. */
  readonly markers: readonly string[];
  /** A build dependency by which a recipe picks another edition of the tool, and so gets none of the usual packages. */
  readonly unless?: RegExp;
  readonly crossBuilds?: boolean;
  /** For a new recipe: the interpreter, and the generator that serves a project with `file`. `products` are no sources. */
  readonly runtime?: string;
  readonly generator?: { readonly name: string; readonly file: string; readonly products?: readonly string[] };
}

const CONFIGURED: readonly Phase[] = ['configure', 'build', 'check', 'install'];
const DIRECT: readonly Phase[] = ['build', 'check', 'install'];

/** In the order in which they are recognised: a project that has a Makefile too often only wraps the other system. */
export const presets: Readonly<Record<PresetName, Preset>> = {
  meson: {
    script: meson,
    phases: CONFIGURED,
    markers: ['meson.build'],
    crossBuilds: true,
  },
  cmake: {
    script: cmake,
    phases: CONFIGURED,
    markers: ['CMakeLists.txt'],
    crossBuilds: true,
  },
  waf: { script: waf, phases: CONFIGURED, markers: ['waf'], crossBuilds: true },
  autotools: {
    script: autotools,
    phases: CONFIGURED,
    markers: ['configure', 'configure.ac', 'configure.in'],
    crossBuilds: true,
  },
  cargo: {
    script: cargo,
    phases: DIRECT,
    markers: ['Cargo.toml'],
    unless: /^(rustup|rust|cargo-[\d.]+)$/,
    crossBuilds: true,
    generator: { name: 'cargohome', file: 'Cargo.toml', products: ['target'] },
  },
  go: {
    script: go,
    phases: DIRECT,
    markers: ['go.mod'],
    unless: /^(msft-golang|golang-[\d.]+(-go)?)$/,
    crossBuilds: true,
    generator: { name: 'gomod', file: 'go.sum' },
  },
  cabal: { script: cabal, phases: CONFIGURED, configuresTests: true, markers: ['*.cabal'] },
  qmake: {
    script: qmake,
    phases: CONFIGURED,
    markers: ['*.pro'],
    unless: /^(qt6-|qmake6$)/,
  },
  python: {
    script: python,
    phases: DIRECT,
    markers: ['pyproject.toml', 'setup.py'],
    runtime: 'python3',
  },
  gem: {
    script: gem,
    phases: DIRECT,
    markers: ['*.gemspec'],
    runtime: 'ruby',
  },
  perl: {
    script: perl,
    phases: CONFIGURED,
    markers: ['Makefile.PL', 'Build.PL'],
    runtime: 'perl',
  },
  node: {
    script: node,
    phases: DIRECT,
    markers: ['package.json'],
    runtime: 'nodejs',
    generator: { name: 'nodemod', file: 'package.json', products: ['node_modules'] },
  },
  make: { script: make, phases: DIRECT, markers: ['Makefile', 'makefile', 'GNUmakefile'], crossBuilds: true },
};
