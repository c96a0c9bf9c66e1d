/** Finds the places in the build folder from which Go, cargo and a bundler took code, whichever step or generator made them. */
import { posix } from 'node:path';
import { type FileReader, walk } from '../files/file-system.ts';
import type { Path } from '../files/text.ts';

export interface BuildFolder {
  readonly path: Path;
  /** The folders that hold a file or folder of this name, those nearer the top first. */
  holding(name: (typeof MARKERS)[number]): readonly Path[];
}

const MARKERS = [
  'go.mod',
  'vendor',
  'src',
  'cache',
  'Cargo.toml',
  'registry',
  '.rustc_info.json',
  'package.json',
] as const;
/** These are large, and hold no such place. The last two are modules in the caches of Go and cargo. */
const SKIPPED = /(^|\/)(\.git|node_modules|cache\/download|[^/]+@v\d[^/]*|registry\/(src|index)\/[^/]+)$/;

/** It is walked when it is first asked, so a package without Go, Rust or JavaScript costs nothing. */
export function buildFolderAt(files: FileReader, path: Path): BuildFolder {
  let all: Path[] | undefined;
  return {
    path,
    holding(name) {
      all ??= [...walk(files, path, (found) => SKIPPED.test(found.path))]
        .flatMap((found) => (MARKERS.some((one) => one === posix.basename(found.path)) ? `${path}/${found.path}` : []))
        .sort((a, b) => a.split('/').length - b.split('/').length);
      return all.flatMap((one) => (one.endsWith(`/${name}`) ? posix.dirname(one) : []));
    },
  };
}

/** A folder and those above it, from the innermost, and without the root. */
export function upwards(folder: Path): Path[] {
  return /^[/.]?$/.test(folder) ? [] : [folder, ...upwards(posix.dirname(folder))];
}

export function subfolders(files: FileReader, folder: Path): Path[] {
  return files.list(folder).flatMap(({ name, kind }) => (kind === 'file' ? [] : `${folder}/${name}`));
}
