import { pythonVersion } from '../../pack/index.ts';
import type { PresetName } from '../../spec/index.ts';
import autotools from './autotools.sh';
import cabal from './cabal.sh';
import cargo from './cargo.sh';
import cmake from './cmake.sh';
import gem from './gem.sh';
import go from './go.sh';
import goStamp from './go-stamp.sh';
import gradle from './gradle.sh';
import java from './java.sh';
import make from './make.sh';
import maven from './maven.sh';
import meson from './meson.sh';
import node from './node.sh';
import nodeModules from './node-modules.sh';
import perl from './perl.sh';
import python from './python.sh';
import pythonBackend from './python-backend.sh';
import pythonRequirements from './python-requirements.sh';
import qmake from './qmake.sh';
import runtime from './runtime.sh';
import waf from './waf.sh';

export type Phase = 'configure' | 'build' | 'check' | 'install';

/** A build system. To add one, add a row and its script. Each package manager names the packages that it needs. */
interface Preset {
  /** Defines a function `do_<phase>` for each of `phases`. See common.sh. */
  readonly script: string;
  readonly phases: readonly Phase[];
  /** Set where the tests have to be asked for before their own phase. The script then gets `$TINSMITH_CHECK`. */
  readonly configuresTests?: boolean;
  /** Set if the script uses `$libdir`, which then is the distro's folder for libraries. */
  readonly readsLibdir?: boolean;
  /** A project has one of these at its top. A `*` stands for any name. */
  readonly markers: readonly string[];
  /** A build dependency by which a recipe picks another edition of the tool, and so gets none of the usual packages. */
  readonly unless?: RegExp;
  readonly crossBuilds?: boolean;
  /** It compiles beside the sources, and takes what is newer than those for done. */
  readonly buildsInPlace?: boolean;
  /** With its language's entry in `build.toolchains`, it packages that interpreter. The script then gets `$TINSMITH_RUNTIME`. */
  readonly bringsRuntime?: boolean;
  /** Set if a project may take its version from outside. The first phase then gets `$TINSMITH_VERSION`. */
  readonly stamp?: Stamp;
}

export interface Stamp {
  /** The version as the build system takes it, if it does. */
  spell(version: string): string | undefined;
  /** If set, only a project in one of whose files this text stands gets it. Others need not be built again for a commit. */
  readonly wantedBy?: { readonly files: readonly string[]; readonly text: RegExp };
}

const CONFIGURED: readonly Phase[] = ['configure', 'build', 'check', 'install'];
const DIRECT: readonly Phase[] = ['build', 'check', 'install'];

const bare = (version: string): string | undefined => /^[vV]?(\d[\w.+~-]*)$/.exec(version)?.[1];

export const presets: Readonly<Record<PresetName, Preset>> = {
  autotools: {
    script: autotools,
    readsLibdir: true,
    phases: CONFIGURED,
    markers: ['configure', 'configure.ac', 'configure.in'],
    stamp: { spell: bare, wantedBy: { files: ['configure.ac'], text: /git-version-gen/ } },
    buildsInPlace: true,
    crossBuilds: true,
  },
  cabal: { script: cabal, readsLibdir: true, phases: CONFIGURED, configuresTests: true, markers: ['*.cabal'] },
  cargo: {
    script: cargo,
    phases: DIRECT,
    markers: ['Cargo.toml'],
    unless: /^(rustup|rust|cargo(-web|-[\d.]+)?)$/,
    crossBuilds: true,
  },
  cmake: { script: cmake, readsLibdir: true, phases: CONFIGURED, markers: ['CMakeLists.txt'], crossBuilds: true },
  gem: { script: gem, phases: DIRECT, markers: ['*.gemspec'] },
  go: {
    script: goStamp + go,
    phases: DIRECT,
    markers: ['go.mod'],
    stamp: { spell: bare },
    unless: /^(msft-golang|golang-[\d.]+(-go)?)$/,
    crossBuilds: true,
  },
  gradle: {
    script: java + gradle,
    phases: DIRECT,
    markers: ['build.gradle', 'build.gradle.kts', 'settings.gradle', 'settings.gradle.kts'],
  },
  maven: { script: java + maven, phases: DIRECT, markers: ['pom.xml'] },
  meson: { script: meson, readsLibdir: true, phases: CONFIGURED, markers: ['meson.build'], crossBuilds: true },
  node: { script: runtime + node + nodeModules, phases: DIRECT, markers: ['package.json'], bringsRuntime: true },
  perl: { script: perl, phases: CONFIGURED, markers: ['Makefile.PL', 'Build.PL'], buildsInPlace: true },
  python: {
    script: runtime + python + pythonBackend + pythonRequirements,
    bringsRuntime: true,
    phases: DIRECT,
    markers: ['pyproject.toml', 'setup.py'],
    stamp: {
      spell: pythonVersion,
      wantedBy: {
        files: ['pyproject.toml', 'setup.py', 'setup.cfg'],
        text: /setuptools.scm|use_scm_version|hatch.vcs|flit.scm|dynamic.versioning|\bpbr\b|source\s*=\s*["']scm/,
      },
    },
  },
  qmake: { script: qmake, phases: CONFIGURED, markers: ['*.pro'], unless: /^(qt6-|qmake6$)/, buildsInPlace: true },
  waf: { script: waf, readsLibdir: true, phases: CONFIGURED, markers: ['waf'], crossBuilds: true },
  make: {
    script: make,
    readsLibdir: true,
    phases: DIRECT,
    markers: ['Makefile', 'makefile', 'GNUmakefile'],
    crossBuilds: true,
    buildsInPlace: true,
  },
};
