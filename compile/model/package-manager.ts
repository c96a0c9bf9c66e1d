import type { State } from '../../llb/index.ts';
import type { Purpose } from '../formats/kit/extra-repos.ts';
import type { Package } from '../packages/package.ts';
import type { SourceBundle } from '../packages/source-bundle.ts';
import type { Staged } from '../packages/staging/stage.ts';
import type { Build } from './build.ts';
import type { Rootfs } from './host.ts';
import type { Relation } from './relations.ts';

/** A kind of program that a worker may need. A package manager knows which packages hold it. */
export type Tool = 'packing' | 'compiler' | 'git' | 'unzip' | 'gpg' | 'authenticode' | 'erofs' | 'indexing';

/** How the worker and the images of a distro get their packages. */
export interface PackageManager {
  /** Sourced before each step: exports the distro's standard compiler flags. */
  readonly compilerFlags: string;
  /** An image without a base starts empty, and never from the distro's own. */
  readonly startsEmpty?: boolean;
  toolPackages(build: Build, tool: Tool): readonly string[];
  /** Installs packages of the distro, and of the repositories for that purpose, into a root that has the manager. */
  install(
    build: Build,
    root: State,
    name: string,
    relations: readonly Relation[],
    purpose?: Purpose,
    needs?: State,
  ): Promise<State>;
  /** The file system of an image. */
  assemble(build: Build, assembly: Assembly): Promise<State>;
}

export interface Assembly {
  /** Absent for an image of the runtime dependencies alone. */
  readonly packages?: Packages | undefined;
  /** The recipe's `image.base`. */
  readonly base?: Rootfs | undefined;
  /** Without a base: only what the packages need, or else the distro's own image beneath them. */
  readonly minimal: boolean;
  /** Installed too, for tests. */
  readonly extra: readonly Relation[];
}

export interface Packages {
  /** The binary packages, laid out as the target outputs them. */
  readonly files: State;
  /** What a scan found them to need. The package manager installs it ahead, where it stays cached while they change. */
  readonly needs?: State | undefined;
  /** Needed while they are installed, and not after. */
  readonly hookNeeds?: readonly Relation[] | undefined;
  /** Set where the tests get more packages than the image does. */
  readonly forTests?: Packages | undefined;
}

/** A package format. It turns the neutral model and the staged tree into files, with the distro's own tools. */
export interface Format {
  /** Refuses, at its line, what the format cannot hold. */
  check(build: Build, pkg: Package): void;
  layout(build: Build, name: string): Layout;
  /** Whether the symbols that stripping removes become a package. */
  readonly keepsSymbols: boolean;
  /** A shell program that describes packages for choose.awk. Without it, an image gets them all. */
  readonly facts?: string | undefined;
  pack(build: Build, pkg: Package, staged: Staged): Packages;
  /** Absent where the format has no source package. */
  packSource?(build: Build, pkg: Package, bundle: SourceBundle): State;
}

/** The folders on which formats disagree. */
export interface Layout {
  readonly libs: string;
  readonly licenses: string;
}
