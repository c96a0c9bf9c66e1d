/** Mends files that would only work on the worker. Each change is a line of the log. */
import { posix } from 'node:path';
import type { Elf } from '../files/elf.ts';
import { type Chunks, hashOf, walk } from '../files/file-system.ts';
import { isText, offsetsOf } from '../files/search.ts';
import { bytesOf, type Path, textOf } from '../files/text.ts';
import { runOnEach } from '../system.ts';
import { binutil } from './architectures.ts';
import type { Planned } from './plan.ts';
import { type Names, type Tree, uncompressed } from './tree.ts';

const USUAL_FOLDER = /^\/(usr|opt|etc|var|srv|s?bin|lib|lib64)$/;

/** Takes `$DESTDIR` out of the paths in texts. Returns the files that named it. */
export function mendTexts(tree: Tree): Names[] {
  const { system, plan, destdir } = tree;
  const { files } = system;
  if (!destdir) return [];
  const needle = bytesOf(destdir);
  const naming = tree.files.flatMap((names) => {
    const path = uncompressed(tree, names[0]);
    const offsets = [...offsetsOf(files, path, needle)];
    return offsets.length > 0 ? { names, path, offsets } : [];
  });
  let hasMended = false;
  for (const { names, path, offsets } of naming) {
    // A text may merely mention the folder, or lead to it with "..".
    const cuts = offsets.filter((offset) => {
      const folder = /^\/\w*/.exec(files.read(path, offset + needle.length, 64)?.toString() ?? '')?.[0] ?? '';
      const isRelative = offset > 0 && files.read(path, offset - 1, 1)?.toString() === '.';
      return !isRelative && (USUAL_FOLDER.test(folder) || plan.paths.has(folder));
    });
    if (cuts.length === 0 || !isText(files, path)) continue;
    files.write(`${system.scratch}/mended`, withoutRanges(tree, path, cuts, needle.length));
    files.write(path, files.chunks(`${system.scratch}/mended`));
    system.log(`note: ${names[0].path} no longer names $DESTDIR`);
    hasMended = true;
  }
  // A rebuild has to mend the pages before it compresses them.
  const compression = plan.actions.findIndex(({ kind }) => kind === 'compress');
  if (hasMended) plan.actions.splice(compression < 0 ? plan.actions.length : compression, 0, { kind: 'mend texts' });
  return naming.map(({ names }) => names);
}

function* withoutRanges({ system: { files } }: Tree, path: Path, starts: readonly number[], length: number): Chunks {
  let from = 0;
  for (const start of starts) {
    yield* files.chunks(path, from, start - from);
    from = start + length;
  }
  yield* files.chunks(path, from);
}

const MOST_NAMED = 100;

/** Notes where files still name `$DESTDIR`. Bytecode and objects may, as it does no harm there. */
export function findDestdir({ system: { files }, root, destdir = '' }: Tree, suspects: readonly Names[]): void {
  const folder = `/${posix.basename(destdir)}`;
  for (const names of suspects.filter(([{ path }]) => !/\.(py[co]|a)$/.test(path))) {
    const path = root + names[0].path;
    const named = new Set<Path>();
    for (const offset of offsetsOf(files, path, bytesOf(folder))) {
      named.add(/^[\w/.+-]*/.exec(files.read(path, offset, 1024)?.toString() ?? '')?.[0] ?? folder);
      if (named.size >= MOST_NAMED) break;
    }
    if (named.size > 0) for (const { traits } of names) traits.destdir = [...named];
  }
}

/** A thin archive names its members from the folder in which it was made, so this looks for the file that it is a copy of. */
export async function fillThinArchives(tree: Tree): Promise<void> {
  const { job, system, plan, root, destdir } = tree;
  const { files } = system;
  const ar = binutil(job, 'ar');
  const hash = (path: Path): string => hashOf('sha256', files.chunks(path));
  for (const [{ path, size }] of tree.files.filter(([{ path }]) => path.endsWith('.a'))) {
    if (files.read(root + path, 0, 8)?.toString() !== '!<thin>\n') continue;
    const originals = [job.build, ...(destdir ? [destdir] : [])]
      .flatMap((top) => [...walk(files, top)].flatMap((one) => (one.kind === 'file' ? `${top}/${one.path}` : [])))
      .filter((one) => files.status(one)?.size === size && hash(one) === hash(root + path));
    const choices = new Map<string, { original: Path; members: Path[] }>();
    for (const original of originals) {
      const { status, output } = await system.run([ar, 't', original]);
      const members = textOf(output).split('\n').filter(Boolean);
      if (status === 0 && members.length > 0 && members.every((member) => files.read(member, 0, 1)))
        choices.set(members.map(hash).join(), { original, members });
    }
    // Two originals with different members leave no way to choose.
    const [only, other] = choices.values();
    if (!only || other) continue;
    const filled = `${system.scratch}/filled.a`;
    await runOnEach({ ...system, cores: 1 }, [ar, 'qcsD', filled], only.members);
    files.write(root + path, files.chunks(filled));
    files.remove(filled);
    plan.actions.push({ kind: 'fill archive', path, original: posix.relative(job.build, only.original) });
    system.log(`note: ${path} was a thin archive, and now holds its objects`);
  }
}

/**
 * Drops the build folder from a search path, with the empty entries that CMake pads it with, and takes `$DESTDIR` from
 * the start of an entry. libtool adds the system's own folder, which alone is of no use. Returns the folders that are then searched.
 */
export function mendSearchPath(tree: Tree, { path }: Planned, { searchPath }: Elf): readonly Path[] {
  const { job, system, plan, root, destdir } = tree;
  const { folders = [], offset = 0 } = searchPath ?? {};
  const moved = folders.map((folder) => {
    if (destdir && folder.startsWith(`${destdir}/`)) return folder.slice(destdir.length);
    return `${folder}/`.startsWith(`${job.build}/`) ? '' : folder;
  });
  const standard = new RegExp(`^((/usr)?/lib(${job.libraryFolders})?)?$`);
  const mended = moved.every((folder) => standard.test(folder)) ? [] : moved.filter(Boolean);
  const text = bytesOf(mended.join(':'));
  // The linker may have used the end of the old text as the name of a symbol, so its last word has to stay.
  const room = bytesOf(folders.join(':').replace(/[^/:$]*$/, '')).length;
  const isSound = moved.join(':') === folders.join(':') && mended.length > 0;
  if (isSound || text.length >= room) return folders;
  system.files.overwrite(root + path, offset, Buffer.concat([text], room));
  plan.actions.push({ kind: 'set search path', path, folders: mended });
  system.log(`note: ${path} has lost the needless folders of its library search path`);
  return mended;
}
