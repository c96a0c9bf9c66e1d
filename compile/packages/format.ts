import type { State } from '../../llb/index.ts';
import type { Dictionary } from '../../spec/index.ts';
import type { Program } from '../exec/program.ts';
import type { Build } from '../model/build.ts';
import type { Distro } from '../model/distro.ts';
import type { Packages, Tool } from '../model/package-manager.ts';
import type { Layout } from './contents.ts';
import type { OwnPackaging } from './own-packaging.ts';
import type { Package } from './package.ts';
import type { SourceBundle } from './source-bundle.ts';
import type { Staged, StagingRules } from './staging/stage.ts';

/** A package format. It turns the neutral package and its file list into files, with the distro's own tools. */
export interface Format<D extends Distro = Distro> {
  /** Of its output: the `deb` of `bookworm/deb`. */
  readonly name: string;
  readonly description: string;
  /** Refuses, at its line, what the format cannot hold. */
  check(build: Build<D>, pkg: Package): void;
  layout(build: Build<D>, name: string): Layout;
  readonly staging: StagingRules;
  /** The names of the interpreters that the package gets without asking: as its dependencies, or as part of every system. */
  readonly interpreters: RegExp;
  /** Accounts that other systems have from the start, and those of this format do not. */
  readonly lackedAccounts: readonly string[];
  /** Whether it can depend on a Python, Perl or Ruby module only by the name of a package. */
  readonly needsPackageNames: boolean;
  /** Finds the folders of modules that only the worker's distro searches, where the packages are for others. */
  readonly workersFolders: RegExp | undefined;
  /** Finds the folder of an architecture in a path. Undefined where `multi_arch` means nothing. */
  readonly architectureFolder: RegExp | undefined;
  pack(build: Build<D>, pkg: Package, staged: Staged): Packages;
  /** A shell program that prints the `Facts` of the packages in its folder. Without it, an image gets them all. */
  readonly facts: string | undefined;
  readonly sbom: SbomFormat;
  readonly source: SourceFormat<D> | undefined;
  readonly ownPackaging: OwnPackaging<D> | undefined;
  readonly signatures: Signatures;
}

/** What an SBOM must know of a format. */
export interface SbomFormat {
  /** The type in the package URLs of its packages. */
  readonly type: 'deb' | 'rpm' | 'generic';
  /**
   * Defines the shell function `open_package FILE FOLDER`. If the file is a binary package, that unpacks it there and
   * prints "name, version, architecture" between tabs.
   */
  readonly opener: string;
}

interface SourceFormat<D extends Distro> {
  /** Of an output that is the source package alone, if there is one. */
  readonly name: string | undefined;
  pack(build: Build<D>, pkg: Package, bundle: SourceBundle, staged: Staged): State;
}

/** How a format's files are signed. */
export interface Signatures {
  /** The keys of `signer` that it takes, beside a frontend. */
  readonly signers: { readonly gpg: KeySigner; readonly authenticode?: KeySigner };
  /** Patterns for the files of the source package that a signing frontend gets too. */
  readonly sourcePackages: readonly string[];
}

export interface KeySigner {
  readonly tool: Tool;
  /** `fingerprint` writes that of the key to the file `fingerprints`, and `sign FINGERPRINTS` signs its folder. */
  readonly program: Program;
  /** What is wrong with the secret, for each of the program's failures beside `missing`. */
  readonly failures: Dictionary<string>;
}
