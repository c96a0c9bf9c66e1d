/** The crates that are linked into a program or library, and where the build took them from. */
import { posix } from 'node:path';
import { unique } from '../collections.ts';
import { type Elf, readElf } from '../files/elf.ts';
import { type FileReader, readText } from '../files/file-system.ts';
import { holds, matchesIn } from '../files/search.ts';
import type { Path } from '../files/text.ts';
import { auditedCrates } from '../sbom/inventory/programs.ts';
import type { System } from '../system.ts';
import { type BuildFolder, subfolders, upwards } from './build-folder.ts';
import { linkedInto, type Unit, unitsIn } from './cargo-units.ts';
import { crateAt, cratesInHome, cratesOfProject } from './crate-sources.ts';
import { legalFilesAt } from './legal-files.ts';
import { type FoundModule, keyOf } from './module.ts';

/** The messages of panics name the standard library's files. */
const RUST_MARK = 'library/core/src/';

/** Gives the crates of one file, some more than once. `shown` is its path in the log. */
type CratesOf = (file: Path, elf: Elf, shown: Path) => FoundModule[];

export function crateFinder(system: System, build: BuildFolder): CratesOf {
  const { files } = system;
  const withoutRecords = crateGuesser(system, build);
  let units: Unit[] | undefined;
  return (file, elf, shown) => {
    if (!holds(files, file, RUST_MARK)) return [];
    units ??= build.holding('.rustc_info.json').flatMap((target) => unitsIn(files, target));
    const same = units.find(({ outputs }) => outputs.some((output) => hasSameCode(files, output, elf)));
    // Another language's linker made the file, from a static library.
    const roots = same ? [same] : units.filter(({ outputs }) => outputs.some((one) => one.endsWith('.a')));
    const own = roots.map((unit) => folderOf(files, build, unit));
    const crates = linkedInto(roots, units).flatMap((unit) => {
      const folder = folderOf(files, build, unit);
      // The sources are gone if cargo's home was a cache.
      return folder ? crateAt(files, build, folder) : [...(unit.source ?? '').matchAll(SOURCE_FILE)].map(crateNamed);
    });
    // Nothing shows that the file was made from those static libraries, and from no others.
    const others = same ? [] : withoutRecords(file, elf, shown);
    return [
      standardLibrary(files, roots[0]?.target),
      ...[...others, ...crates].filter((one) => !(one.isLocal && own.includes(one.folder))),
    ];
  };
}

/** A step may have stripped or renamed the file, which leaves its machine code as it was. */
function hasSameCode(files: FileReader, output: Path, elf: Elf): boolean {
  const other = readElf(files, output);
  const sizeIn = ({ sections }: Elf): number | undefined => sections.find(({ name }) => name === '.text')?.size;
  if (!other || sizeIn(other) !== sizeIn(elf)) return false;
  const [ours, theirs] = [elf.section('.text'), other.section('.text')];
  return Boolean(ours && theirs?.equals(ours));
}

function folderOf(files: FileReader, build: BuildFolder, { source, target }: Unit): Path | undefined {
  const workspaces = source?.startsWith('/') ? [''] : [...upwards(target), ...build.holding('Cargo.toml')];
  const file = source && workspaces.map((one) => posix.join(one, source)).find((one) => files.resolve(one));
  const folder = file && upwards(posix.dirname(file)).find((one) => files.status(`${one}/Cargo.toml`));
  return folder && files.resolve(folder);
}

/** Cargo keeps what rustc said of its release and its folder. */
function standardLibrary(files: FileReader, target: Path | undefined): FoundModule {
  const said = target ? readText(files, `${target}/.rustc_info.json`) : '';
  const root = /___\S*?\\n(\/[^\\"]*)\\n/.exec(said)?.[1];
  const archives = (root ? subfolders(files, `${root}/lib/rustlib`) : []).flatMap((folder) =>
    files.list(`${folder}/lib`).flatMap(({ name }) => (/^libstd-.*\.rlib$/.test(name) ? `${folder}/lib/${name}` : [])),
  );
  const places = root ? [`${root}/share/doc/rust`, `${root}/share/licenses/rust`] : [];
  return {
    ...{ type: 'generic', name: 'rust-std', version: /\\nrelease: ([\w.-]+)/.exec(said)?.[1], isStandard: true },
    declared: 'MIT OR Apache-2.0',
    licenceFiles: places.flatMap((one) => [...legalFilesAt(files, one), `${one}/COPYRIGHT-library.html`]),
    sample: archives[0],
  };
}

const SOURCE_FILE = /\/(?:registry\/src\/[\w.-]+|cargo\/registry)\/([\w-]{1,64}?)-(\d+\.\d+\.\d+[\w.+-]{0,64})\//g;

/** It looks behind, as a search for the fixed part is much faster. */
const HOME = /\/(?:registry\/src|git\/checkouts)\/(?<=(\/[\w./-]{1,200})\/\w+\/\w+\/)/g;

function crateNamed([, name = '', version]: RegExpMatchArray): FoundModule {
  return { type: 'cargo', name, version };
}

/**
 * For a file without cargo's records. The list of cargo-auditable is complete. Without one, the paths in the file's messages
 * name some crates, and it may hold any other that the build has left a trace of.
 */
function crateGuesser({ files, env, log }: System, build: BuildFolder): CratesOf {
  let ofProject: FoundModule[] | undefined;
  const byHome = new Map<Path, FoundModule[]>();
  function inHome(home: Path): FoundModule[] {
    const crates = byHome.get(home) ?? cratesInHome(files, build, home);
    byHome.set(home, crates);
    return crates;
  }
  return (file, elf, shown) => {
    ofProject ??= cratesOfProject(files, build);
    const homes = [
      ...build.holding('registry'),
      env.CARGO_HOME ?? `${env.HOME ?? '/root'}/.cargo`,
      ...homesNamedIn(files, file),
    ];
    const possible = new Map([...ofProject, ...unique(homes).flatMap(inHome)].map((one) => [keyOf(one), one]));
    const audited = auditedCrates(elf)?.flatMap(({ name, version, source }): FoundModule[] =>
      source === 'local' ? [] : [{ type: 'cargo', name, version }],
    );
    const named = audited ?? [...matchesIn(files, file, SOURCE_FILE)].map(crateNamed);
    const certain = named.map((one) => possible.get(keyOf(one)) ?? one);
    if (audited) return certain;
    log(
      `note: cargo's target folder for ${shown} is not in the build folder, so any crate of the build counts as perhaps held`,
    );
    return [...[...possible.values()].map((one): FoundModule => ({ ...one, isUncertain: true })), ...certain];
  };
}

/** Rust's strings have no end mark, so a path may start at any of the slashes. */
function homesNamedIn(files: FileReader, file: Path): Path[] {
  const texts = unique([...matchesIn(files, file, HOME)].map(([, text = '']) => text));
  return texts.flatMap((text) => [...text.matchAll(/\//g)].map(({ index }) => text.slice(index)));
}
