import type { Platform, State } from '../../llb/index.ts';
import type { Build } from './build.ts';
import type { Distro } from './distro.ts';
import type { ImageConfig } from './image-config.ts';

/** What a target comes to on one platform. */
export interface Plan {
  readonly state: State;
  /** Absent where the result is files and no image. */
  readonly config?: ImageConfig | undefined;
  /** Set by `compile`: the configuration as far as it describes the layers and the history of the base. */
  readonly base?: ImageConfig | undefined;
  /** Where it is not the one that was asked for. */
  readonly platform?: Platform | undefined;
  readonly attestations?: readonly Attestation[] | undefined;
  /** Further images for the same index, each with its platform. */
  readonly others?: readonly Plan[] | undefined;
}

/** An in-toto statement about a result. An image's index holds it, and files get it beside them, under its own name. */
export interface Attestation {
  readonly predicateType: string;
  /** Where the predicate is, as JSON. Without a path, each file of the state is a whole statement. */
  readonly state: State;
  readonly path?: string;
  /** For the exporter. */
  readonly metadata?: Readonly<Record<string, string>>;
}

/** What follows the distro in a target: `deb`, `container`. */
export interface Output<D extends Distro = Distro> {
  readonly description: string;
  /** Works, but is not listed. */
  readonly alias?: boolean;
  /** True if its plan has a `config`. The command must know that without compiling. */
  readonly isImage?: boolean;
  plan(build: Build<D>): Promise<Plan>;
}
