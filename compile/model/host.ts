import type { Platform, State } from '../../llb/index.ts';
import type { FolderEntry, Holding, TransferFilter } from '../../pack/index.ts';
import type { Dictionary, Location, Recipe } from '../../spec/index.ts';
import type { ImageConfig } from './image-config.ts';
import type { Pins } from './pins.ts';
import { isAllowed, type Warning } from './warnings.ts';

/** Everything that compiling must ask of the world. The frontend asks BuildKit; the command answers offline. */
export interface Host {
  /** The image, or the named context that stands in for it. Its state has the environment of its config. */
  image(ref: string, platform: Platform, choice?: ImageChoice): Promise<Rootfs>;
  /** A build context by name, `context` being the main one. The filter only narrows the transfer. */
  context(name: string, platform: Platform, filter?: TransferFilter, choice?: ImageChoice): Promise<Rootfs | undefined>;
  /** Builds the state and reads a file of it, if it is there. */
  read(state: State, path: string): Promise<Uint8Array | undefined>;
  /** Builds the state and lists one folder of it. A host that builds nothing finds nothing. */
  list(state: State, folder: string): Promise<readonly FolderEntry[]>;
  /** True where `read` only makes up what a build would give, so that the rest of the recipe can be checked. */
  readonly isDryRun: boolean;
  /**
   * Has `judge` read a file of the state while the rest is being built. What it throws fails the build. A host that
   * builds nothing never calls it. If the file tells what packages hold, `judge` gives that to `report`, for the build's summary.
   */
  audit(
    state: State,
    path: string,
    judge: (text: string, report: (holdings: readonly Holding[]) => void) => void | Promise<void>,
  ): void;
  /** Waits for the audits so far, and throws what they refuse. */
  awaitAudits(): Promise<void>;
  /** The result of another frontend. */
  frontend(call: FrontendCall): Promise<State>;
  /** The file system of Tinsmith's own image, which holds the test runner. */
  runtime(): State;
  supports(capability: string): boolean;
  /** Takes a warning, or an error, which fails the build once the caller has gone on to find the others. */
  warn(warning: Warning): void;
  /** What the recipe, and the repository that it is part of, allow. `warn` drops that. */
  readonly allow?: readonly string[] | undefined;
  /** Set while a lock is followed or written. */
  readonly pins?: Pins | undefined;
}

/**
 * Which of the images that a tag has stood for: the one with this digest, or the one that the registry has now. `any` is
 * for an image that the client names and not the recipe, so that no lock has it.
 */
export type ImageChoice = { readonly digest: string } | 'newest' | 'any';

/** The host that keeps quiet about what the recipe allows. */
export function allowing(host: Host, recipe: Pick<Recipe, 'allow'>): Host {
  const allow = [...(host.allow ?? []), ...(recipe.allow ?? [])];
  return { ...host, allow, warn: (warning) => (isAllowed(recipe, warning) ? undefined : host.warn(warning)) };
}

/** The text of a file that a program of the build has written. */
export async function readText(host: Host, state: State, path: string): Promise<string> {
  return new TextDecoder().decode(await host.read(state, path));
}

/** What `image` and `context` throw where the engine has no such image for the platform, or cannot reach it. */
export class UnresolvedImage extends Error {}

export interface Rootfs {
  readonly state: State;
  readonly config?: ImageConfig | undefined;
  /** Set on a context where the filter was applied in full. */
  readonly isFiltered?: boolean | undefined;
  /** Set on an image that has a name. */
  readonly origin?: Origin | undefined;
}

export interface Origin {
  /** With its digest, if the engine knows one. */
  readonly ref: string;
  /** That digest, or else `config:` and the hash of its configuration. */
  readonly id: string;
  /** Whether it was named by a tag alone. */
  readonly floats: boolean;
}

export interface FrontendCall {
  /** The engine's own Dockerfile frontend when absent. */
  readonly image?: string | undefined;
  readonly cmdline?: string | undefined;
  readonly options: Dictionary<string>;
  readonly inputs: Dictionary<State>;
  /** Passes on this build's own options, named contexts and inputs, beneath those given here. */
  readonly inherit?: boolean | undefined;
  /** Without `inherit` it gets the named contexts too, but for its own names. Those that it mentions are read for it. */
  readonly names?: { readonly own: readonly string[]; readonly mentioned: readonly string[] } | undefined;
  /** Images for the names that the client gives no context. */
  readonly images?: Dictionary<string> | undefined;
  /** The lines to show when what it returned fails to build. */
  readonly at?: Location | undefined;
}
