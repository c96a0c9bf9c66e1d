/** Other people's code that a package holds. */
import type { Path } from '../files/text.ts';

export interface Identity {
  /** As in a package URL. */
  readonly type: 'golang' | 'cargo' | 'npm' | 'pypi' | 'generic';
  readonly name: string;
  readonly version?: string | undefined;
  /** True for a language's standard library. */
  readonly isStandard?: true | undefined;
  /** True if a bundler or linker may have merged the module in, and nothing shows whether it did. */
  readonly isUncertain?: true | undefined;
}

/** The same for two entries of one module. */
export function keyOf({ type, name, version = '' }: Identity): string {
  return `${type} ${name} ${version}`;
}

/** What the reader of one language knows of a module. */
export interface FoundModule extends Identity {
  /** Its licence, as its metadata spells it. */
  readonly declared?: string | undefined;
  /** Where its files are. Undefined if the build has left none. */
  readonly folder?: Path | undefined;
  /** Where its licence is, if that is not in the folder or has an unusual name. */
  readonly licenceFiles?: readonly Path[] | undefined;
  /** A file of it, by which the worker's package manager tells whether it installed the module. */
  readonly sample?: Path | undefined;
  /** True if the project has it among its own code, so that only a licence of its own makes it another's. */
  readonly isLocal?: boolean | undefined;
}

/** A package of the worker's distro. */
export interface Supplier {
  readonly format: 'deb' | 'rpm';
  readonly name: string;
  /** For a deb, the version of its source package. */
  readonly version: string;
  readonly source: string;
}

/** What the file list says of a module. */
export interface HeldModule extends Identity {
  /** An SPDX expression. `LicenseRef-text-N` stands for the text with that number in the package's notices. */
  readonly license?: string | undefined;
  readonly supplier?: Supplier | undefined;
}

export interface LegalText {
  /** Its file's path from the module's folder, or what else it is. */
  readonly name: string;
  readonly text: string;
}
