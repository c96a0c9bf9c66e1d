/** Says what each staged file is, by its first bytes. */
import { type Elf, readElf, sameProcessor } from '../files/elf.ts';
import { libcOf } from '../files/glibc.ts';
import type { Loaded } from '../files/loader.ts';
import { SHEBANG_SIZE, type Start, shebangOf } from '../files/shebang.ts';
import type { Path } from '../files/text.ts';
import { architectureOf, runsLinux } from './architectures.ts';
import type { Traits } from './file-list.ts';
import type { StageJob } from './job.ts';
import { mendSearchPath } from './mend.ts';
import { isExecutable, type Planned } from './plan.ts';
import { type Names, type Tree, uncompressed } from './tree.ts';

export interface Examined {
  /** The programs and libraries that this machine's binutils can read. */
  readonly binaries: Map<Names, Elf>;
  /** Those that take part in dynamic linking, under each of their names. */
  readonly linked: Map<Planned, Linked>;
  readonly scripts: Map<Planned, Start>;
}

export interface Linked extends Loaded {
  /** Its search path as the steps left it. */
  readonly unmended: readonly Path[];
}

export const SHARED_OBJECT = /\.(node|cmxs|so(\.[^/]*)?)$/;
/** Guile's objects, a distro's debug libraries and firmware are ELF files too, which have to stay as they are. */
const NO_PROGRAM = /^\/usr\/lib\/debug\/|^(\/usr)?\/lib\/firmware\/|\/guile\/.*\.go$/;
const LFS_POINTER = /^version https:\/\/(git-lfs|hawser)\.github\.com\/spec\/v1\r?\n/;
/** The values of `EI_OSABI` for NetBSD, Solaris, FreeBSD and OpenBSD. */
const OTHER_SYSTEMS = [2, 6, 9, 12];
const I386 = 3;

export function examine(tree: Tree): Examined {
  const { files } = tree.system;
  const examined: Examined = { binaries: new Map(), linked: new Map(), scripts: new Map() };
  for (const names of tree.files) {
    const path = uncompressed(tree, names[0]);
    const [head = Buffer.alloc(0)] = files.chunks(path, 0, SHEBANG_SIZE);
    const start = head.toString('latin1');
    const elf = start.startsWith('\x7fELF') && !names[0].isPage ? readElf(files, path) : undefined;
    if (elf) examineElf(tree, examined, names, elf);
    const script = shebangOf(head);
    for (const one of names) {
      const { traits, mode, size } = one;
      if (size < 1024 && LFS_POINTER.test(start)) traits.lfs = true;
      if (start.startsWith('!<thin>\n')) traits.thin = true;
      // Only an archive of objects starts with an index of symbols.
      if (/^!<arch>\n\/(SYM64\/)? /.test(start)) traits.objects = true;
      if (!isExecutable(mode) || one.isPage) continue;
      if (script) examined.scripts.set(one, script);
      else if (start !== '' && !start.includes('\0')) traits.bare = true;
    }
  }
  return examined;
}

function examineElf(tree: Tree, { binaries, linked }: Examined, names: Names, elf: Elf): void {
  const whose = ownerOf(tree.job, elf);
  const isNarrower = elf.machine === architectureOf(tree.job.architecture).narrower;
  for (const { traits } of names) Object.assign(traits, { elf: whose, narrower: isNarrower || undefined });
  const used = names.filter(
    ({ path, mode }) => !NO_PROGRAM.test(path) && (isExecutable(mode) || SHARED_OBJECT.test(path)),
  );
  if (!elf.isLoadable || used.length === 0) return;
  if (whose === 'own' || whose === 'libc' || (isNarrower && elf.machine === I386 && elf.word === 4))
    binaries.set(names, elf);
  if (!elf.isDynamic || whose !== 'own') return;

  const { soname, needed, searchPath } = elf;
  const unmended = searchPath?.folders ?? [];
  const folders = names.some(({ keepsSymbols }) => keepsSymbols) ? unmended : mendSearchPath(tree, names[0], elf);
  // The loader takes a name with a slash for a path.
  const rpath = [...folders, ...needed.flatMap((name) => /^(.*)\//.exec(name)?.[1] ?? [])];
  // musl's loader is also its C library.
  const all = libcOf(elf) === 'libc.so' && !needed.includes('libc.so') ? [...needed, 'libc.so'] : needed;
  for (const one of used) {
    Object.assign(one.traits, { dynamic: true, soname, needed: all, rpath: rpath.length > 0 ? rpath : undefined });
    linked.set(one, { path: one.path, needed, searchPath: searchPath && { ...searchPath, folders }, unmended });
  }
}

function ownerOf({ architecture, system }: StageJob, elf: Elf): Traits['elf'] {
  if (!sameProcessor(elf, architectureOf(architecture))) return runsLinux(elf) ? 'machine' : 'firmware';
  const libc = libcOf(elf);
  // Where musl is not the system's own, its name is plain libc.so.
  const isOwn = !libc || (system === 'alpine' ? !libc.startsWith('libc.so.') : libc === 'libc.so.6');
  return isOwn && !OTHER_SYSTEMS.includes(elf.system) ? 'own' : 'libc';
}
