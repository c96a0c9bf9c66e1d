import type { Mount, Network, Platform, RunOptions, State } from '../../llb/index.ts';
import type { OutputNames } from '../../pack/index.ts';
import {
  type Dictionary,
  type Document,
  fail,
  type Location,
  type Recipe,
  type Service,
  type Setting,
  setting,
} from '../../spec/index.ts';
import type { Distro } from './distro.ts';
import type { Host } from './host.ts';
import type { ImageConfig } from './image-config.ts';
import type { PackageManager, Purpose } from './package-manager.ts';

/** What the client asked for, beside the target and the platform. */
export interface Options {
  readonly args: Dictionary<string>;
  readonly buildPlatform: Platform;
  /** All that the client has named. */
  readonly platforms?: readonly Platform[] | undefined;
  /** Differs for every build. Only what must never be shared with another build depends on it. */
  readonly session?: string | undefined;
  /** The entry of `targets` through which another frontend forwarded this build to Tinsmith. */
  readonly forwardedAs?: string | undefined;
  /** The network of whatever has one. */
  readonly network?: Network | undefined;
  readonly labels?: Dictionary<string> | undefined;
  /** Runs a variant's entrypoint as the last step of its build. */
  readonly run?: { readonly args: readonly string[]; readonly env: Dictionary<string> } | undefined;
  /** The scanner's image and settings, where the client asks for an SBOM. */
  readonly sbom?: { readonly generator: string; readonly parameters: Dictionary<string> } | undefined;
  /** Set where the client asks for provenance. The full kind holds the graph, with every address in it. */
  readonly provenance?: { readonly isFull: boolean; readonly isForImagesOnly: boolean } | undefined;
  /** The ids of the build secrets that the client may have. The engine cannot list them. */
  readonly secrets?: readonly string[] | undefined;
  /** The names of the client's build contexts that hold files, as against those that are images. */
  readonly fileContexts?: readonly string[] | undefined;
  readonly shmSize?: number | undefined;
  readonly process?: Pick<RunOptions, 'extraHosts' | 'ulimits' | 'hostname' | 'cgroupParent'> | undefined;
}

/** One recipe, for one platform. */
export interface Compilation {
  readonly document: Document;
  readonly recipe: Recipe;
  readonly platform: Platform;
  readonly options: Options;
  readonly host: Host;
  /** The recipe's name, where it is one of a repository's. */
  readonly member?: string | undefined;
  /** How every format names its files. */
  readonly outputNames: readonly OutputNames[];
  /** A variant of the recipe. `at` is the line that asks for it. */
  variant(name: string, at?: Location): Promise<VariantImage>;
  /** Those that were asked for so far. */
  readonly variants: ReadonlyMap<string, Promise<VariantImage>>;
  /** The image of a service. */
  serviceImage(service: Service): Promise<Pick<VariantImage, 'state' | 'config'>>;
  /** The Debian that lends what few distros have, such as an emulator, for that platform. It has no part of the recipe. */
  tooling(platform: Platform): Build;
}

export interface Account {
  readonly uid: number;
  readonly gid: number;
}

export interface VariantImage {
  /** With the folder and user of the image, and the variables of its builders. */
  readonly state: State;
  readonly config: ImageConfig;
  readonly base: State | undefined;
  /** Absent where it has no base, and so no users. */
  readonly account: Account | undefined;
}

/** A compilation for one distro, whose overrides its recipe has. */
export interface Build<D extends Distro = Distro> extends Compilation {
  /** The first part of the target: the distro's key, or `debug`. */
  readonly key: string;
  readonly distro: D;
  readonly manager: PackageManager<Build>;
  /** Set while a source package is described, which may be rebuilt for any. */
  readonly isForEveryArchitecture?: boolean;
  readonly localRepository?: Partial<Record<Purpose, LocalRepository>> | undefined;
}

/** In a repository: what other recipes built for this one. */
export interface LocalRepository {
  /** May be empty. */
  readonly packages: State;
  /** Offer those to the package manager. */
  readonly mounts: Dictionary<Mount>;
  /** The recipe's relations that they meet. */
  readonly names: readonly string[];
}

export function isSwitchedOn({ args }: Pick<Options, 'args'>, name: Setting): boolean {
  const value = setting(args, name) ?? '0';
  if (!/^([01tf]|true|false)$/i.test(value))
    fail(`the build argument TINSMITH_${name} or DALEC_${name} is "${value}": pass 1 or 0`);
  return /^[1t]/i.test(value);
}

/** 2000-01-01: old enough to be no build's real time, and new enough for zip files and lintian. */
const DEFAULT_TIME = 946_684_800;

/** `SOURCE_DATE_EPOCH`. The fallback comes from the caller, as only packing may depend on the changelog. */
export function buildTime({ args }: Options, fallback = DEFAULT_TIME): number {
  const given = args.SOURCE_DATE_EPOCH;
  if (given && !/^\d{1,11}$/.test(given))
    fail(`SOURCE_DATE_EPOCH is "${given}": pass the seconds since 1970, or "context"`);
  return given ? Number(given) : fallback;
}
