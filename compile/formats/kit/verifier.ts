import type { State } from '../../../llb/index.ts';
import type { ProcessOptions } from '../../exec/process.ts';
import type { Build } from '../../model/build.ts';
import type { Distro } from '../../model/distro.ts';
import type { Packages } from '../../model/package-manager.ts';
import type { Warning } from '../../model/warnings.ts';

/** What `verify` needs of a family: a clean system, its real package manager, and its linter. */
export interface Verifier<D extends Distro = Distro> {
  /** The command that users install with. */
  manager(distro: D): string;
  /** What the report has to say of the system, if it is not simply the distro. */
  readonly caveat: string | undefined;
  /** Whether a package that is removed can still be purged. */
  readonly purges: boolean;
  /** As in `Format`. */
  readonly facts: string;
  /** Undefined where none is known to be at hand. */
  readonly linter: Linter | undefined;
  /** A regular expression for the paths, without their first slash, that the package manager keeps for itself. */
  readonly bookkeeping: string;
  /** Where none of these packages, and as little else as possible, is installed. */
  cleanSystem(build: Build<D>, releases: readonly Packages[]): Promise<State>;
  /** Fails with `not_newer` where an upgrade would be a downgrade. */
  change(build: Build<D>, system: State, change: Change, options: ProcessOptions): Promise<State>;
  /** As in `PackageManager`. */
  installed(build: Build<D>, system: State): Promise<State>;
}

export interface Change {
  readonly verb: 'add' | 'reinstall' | 'upgrade' | 'remove' | 'purge' | 'require';
  /** The paths of packages below `PACKAGES_DIR` for the first three, or else names. `require` takes the distro's. */
  readonly operands: readonly string[];
}

export interface Linter {
  /** Its command. */
  readonly name: string;
  /** A shell program that prints "E or W, tag, package, details" for each finding in the packages below its folder. */
  readonly script: string;
  /** Tags that do not apply to what Tinsmith makes. */
  readonly ignored: readonly string[];
  /** Errors that count as warnings, as the package works all the same and Tinsmith accepts such a recipe. */
  readonly lenient: readonly string[];
  /** The tags that say the same as one of Tinsmith's warnings, and are allowed with it. */
  readonly synonyms: Readonly<Partial<Record<Warning['name'], RegExp>>>;
}
