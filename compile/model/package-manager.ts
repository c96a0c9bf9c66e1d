import type { Mount, State } from '../../llb/index.ts';
import type { Dictionary, PresetName, Problem } from '../../spec/index.ts';
import type { Rootfs } from './host.ts';
import type { Relation } from './relations.ts';

/** A kind of program that a worker may need. A package manager knows which packages hold it. */
export type Tool =
  | 'packing'
  | 'compiler'
  | 'git'
  | 'curl'
  | 'unzip'
  | 'gpg'
  | 'authenticode'
  | 'erofs'
  | 'indexing'
  | 'linting'
  | 'compressing'
  | 'trusting'
  | 'archiving'
  | 'booting'
  | 'ccache'
  | 'sccache';

/** What packages are being installed for: the `envs` of `extra_repos`. */
export type Purpose = 'build' | 'test' | 'install';

/** How the worker and the images of a distro get their packages. `B` is the kind of `Build` that it serves. */
export interface PackageManager<B> {
  /** Sourced before each step: exports the distro's standard compiler flags. */
  readonly compilerFlags: string;
  /** Debian's packages that those flags need for the target of a cross build. */
  readonly crossLibraries?: readonly string[];
  /** An image without a base starts empty, and never from the distro's own. */
  readonly startsEmpty: boolean;
  /** The build dependencies of a preset, beside the compiler. */
  presetPackages(build: B, preset: PresetName): readonly string[];
  /** None where the distro lacks the tool. */
  toolPackages(build: B, tool: Tool): readonly string[];
  /** Installs packages of the distro, and of the repositories for that purpose, into a root that has the manager. */
  install(build: B, root: State, installation: Installation): Promise<State>;
  /** The file system of an image. */
  assemble(build: B, assembly: Assembly): Promise<State>;
  /**
   * What is installed in a root, as two files of tab-separated lines: `packages` has "name, version, architecture", and
   * `files` has "name, path".
   */
  installed(build: B, root: State): Promise<State>;
}

/** What holds for each installation into one image. */
export interface Handling {
  /** True if others will get the image, so that it keeps no key which a package's script makes. */
  readonly isPublished?: boolean | undefined;
  /** Secret mounts with the logins of the repositories that the image itself lists. */
  readonly logins?: Readonly<Record<string, Mount>> | undefined;
}

export interface Installation extends Handling {
  /** The line in the progress display. */
  readonly name: string;
  /** What a lock calls it: see `PoolRequest`. Undefined for one that always takes today's packages. */
  readonly role: string | undefined;
  readonly relations: readonly Relation[];
  /** Without one, the packages are a worker's tools. */
  readonly purpose?: Purpose | undefined;
  /** As in `Packages`. */
  readonly needs?: State | undefined;
  /** Messages in the place of the package manager's own. */
  readonly failures?: Dictionary<Problem> | undefined;
}

/** The role of an installation into the image of an assembly. */
export function roleIn(
  { baseName }: Pick<Assembly, 'baseName'>,
  role: 'certificates' | 'runtime' | 'updates' | 'test',
): string {
  return baseName ? `${role} in ${baseName}` : role;
}

export interface Assembly extends Handling {
  /** Absent for an image of the runtime dependencies alone. */
  readonly packages?: Packages | undefined;
  /** The recipe's `image.base`. */
  readonly base?: Rootfs | undefined;
  /** Tells that base from the others of the recipe, whose packages a lock must keep apart. */
  readonly baseName?: string | undefined;
  /** Without a base: only what the packages need, or else the distro's own image beneath them. */
  readonly minimal: boolean;
  /** Asks for a bundle of certificate authorities, which Dalec adds to the distro's own image. */
  readonly certificates: boolean;
  /** Installed too, for tests. */
  readonly extra: readonly Relation[];
}

export interface Packages {
  /** The binary packages, laid out as the target outputs them. */
  readonly files: State;
  /**
   * Holds the file `needs`: what a scan found them to need, a relation on each line, in the manager's own words. The
   * manager installs that ahead, where it stays cached while the packages change.
   */
  readonly needs?: State | undefined;
  /** Where they were built from the recipe. */
  readonly names?: readonly string[] | undefined;
  /** Needed while they are installed, and not after. */
  readonly hookNeeds?: readonly Relation[] | undefined;
  /** Set where the tests get more packages than the image does. */
  readonly forTests?: Packages | undefined;
}
