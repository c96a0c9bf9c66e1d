/** Looks for the contents of secrets in what a build is to publish. It reports paths, and never contents. */
import { type FileReader, filesBelow } from '../files/file-system.ts';
import { type Path, printable, printableJson } from '../files/text.ts';
import { OUT_DIR } from '../paths.ts';
import type { System } from '../system.ts';
import { isTemplate } from './logins.ts';
import { needlesIn, type Pattern, patternsOf } from './patterns.ts';
import { filesOfContext, REPORT, secretInFile } from './survey.ts';

export interface SearchJob {
  readonly needles: readonly Needle[];
  /** Files or folders. A file that is unchanged from an earlier part, or from `base`, is not read again. */
  readonly parts: readonly string[];
  readonly base?: string | undefined;
}

export type Needle =
  /** A build secret, if the client gave it. */
  | { readonly kind: 'secret'; readonly file: string }
  /** What makes a file of a context a suspect. */
  | { readonly kind: 'suspect'; readonly context: string; readonly path: string }
  /** The value of an argument. It comes in a variable, as the job is written to a layer. */
  | { readonly kind: 'argument'; readonly variable: string }
  | { readonly kind: 'text'; readonly text: string };

export interface Hit {
  readonly needle: number;
  readonly part: number;
  /** Empty for a part that is a file. */
  readonly path: string;
}

/** A large file is read in pieces of this size. */
const PIECE = 1 << 26;

export function runSearches(jobs: readonly SearchJob[], system: System): void {
  system.files.write(`${OUT_DIR}/${REPORT}`, printableJson(jobs.map((job) => hitsOf(job, system))));
}

export function hitsOf({ needles, parts, base }: SearchJob, system: System): Hit[] {
  const { files } = system;
  const contentsOf = contentReader(system);
  const patterns = needles.flatMap((needle, index) => patternsOf(index, contentsOf(needle) ?? Buffer.of()));
  if (patterns.length === 0) return [];
  const seen = new Set<string>();
  const isNew = (folder: Path, path: Path): boolean => {
    const { size, time, changeTime } = files.status(folder + path) ?? {};
    return seen.size < seen.add([size, time, changeTime, path].join()).size;
  };
  if (base) for (const path of pathsIn(files, base)) isNew(base, path);
  const hits = parts.flatMap((folder, part) =>
    pathsIn(files, folder)
      .filter((path) => !base || isNew(folder, path))
      .flatMap((path) =>
        needlesInFile(files, folder + path, patterns).map((needle) => ({ needle, part, path: path.slice(1) })),
      ),
  );
  // A `.env` that is still the copy of its `.env.example` does not make that a secret.
  return hits.filter(({ needle, path }) => needles[needle]?.kind !== 'suspect' || !isTemplate(path));
}

/** What to append to a part for each of its files. A part that is not there must not pass as clean. */
function pathsIn(files: FileReader, part: Path): Path[] {
  const real = files.resolve(part);
  if (!real) throw new Error(`there is no ${part} to search`);
  return files.status(real)?.kind === 'file' ? [''] : filesBelow(files, part).map((path) => `/${path}`);
}

function contentReader({ files, env }: System): (needle: Needle) => Buffer | undefined {
  const listings = new Map<string, Path[]>();
  return (needle) => {
    switch (needle.kind) {
      case 'secret':
        return files.read(needle.file);
      case 'argument':
        return Buffer.from(env[needle.variable] ?? '');
      case 'text':
        return Buffer.from(needle.text);
      case 'suspect': {
        // The report of the survey has the name as it is shown, which may not be the one that opens the file.
        const paths = listings.get(needle.context) ?? filesOfContext(files, needle.context);
        listings.set(needle.context, paths);
        const named = paths.filter((path) => printable(path) === needle.path);
        return named.flatMap((path) => secretInFile(files, needle.context, path) ?? [])[0]?.material;
      }
    }
  };
}

/** The pieces overlap by the longest pattern. */
function needlesInFile(files: FileReader, path: Path, patterns: readonly Pattern[]): number[] {
  const step = PIECE - Math.max(...patterns.map(({ bytes }) => bytes.length));
  const found = new Set<number>();
  for (let [at, length] = [0, PIECE]; length === PIECE; at += step) {
    const piece = files.read(path, at, PIECE) ?? Buffer.alloc(0);
    length = piece.length;
    for (const needle of needlesIn(piece, patterns)) found.add(needle);
  }
  return [...found];
}
