/** Checks of programs, libraries and scripts. */
import { posix } from 'node:path';
import { gnuTypeOf, type Listed } from '../../../pack/index.ts';
import { locate } from '../../../spec/index.ts';
import { architectureName } from '../../model/platforms.ts';
import { type Check, hasUnseenSources, mayBring, type Surroundings } from './check.ts';
import { lacksOwnBuild } from './native-modules.ts';
import { isOfBuild } from './paths.ts';

/** Where a distro's packages have interpreters. */
const SYSTEM = /^(\/usr)?\/(s?bin|libexec)\/[\w.+-]+$/;
/** Unusual interpreters that most systems have from the start. */
const ESSENTIAL = /(^|\/)(busybox|echo|grep|init-d-script|nologin|rbash|tail)$/;
/** Files for other processors, which are the same whatever machine holds them. */
const FOREIGN_BY_DESIGN = /^(\/usr)?\/lib\/firmware\/|^\/usr\/[^/]+-(linux|none)-[^/]+\//;

/** Where the linker looks for this machine's libraries. */
const LINKED = /^(\/usr(\/local)?)?\/lib(64)?\/([^/]+-linux-[^/]+\/)?[^/]+$/;
/** Packages that let a system run the programs of another libc, or of another processor. */
const COMPATIBILITY = /musl|glibc|gcompat|libc6|qemu|binfmt|box(64|86)/;

/** Whether somebody runs or links the file, where another may be a helper that nobody needs. */
function isUsed({ path, traits }: Listed): boolean {
  return Boolean(traits.command ?? traits.public) || /^\/opt\/([^/]+\/){1,2}s?bin\/[^/]+$/.test(path);
}

/** Whether it is a shared library in a folder that the loader of the package's platform searches. */
function isSystemLibrary({ path }: Listed, { build }: Surroundings): boolean {
  const triplet = /\/([^/]+-linux-[^/]+)\//.exec(path)?.[1]?.replace('i386', 'i686');
  const isSearched = LINKED.test(path) && (!triplet || triplet === gnuTypeOf(architectureName(build.platform)));
  return isSearched && /\.so(\.[^/]*)?$/.test(path);
}

function forAnother({ traits }: Listed): string {
  return `for another ${traits.elf === 'libc' ? 'libc' : 'processor'}`;
}

/** A 64-bit kernel may run a 32-bit program, and a dependency may run any. */
function mayRunForeign({ traits }: Listed, { holder }: Surroundings): boolean {
  return Boolean(traits.narrower) || holder.relations.runtime.some(({ name }) => COMPATIBILITY.test(name));
}

/** Any user can put a library into such a folder. */
function isOpenToAll(folder: string): boolean {
  return /^\/(var\/)?tmp(\/|$)/.test(folder) || !/^(\/|\$\{?ORIGIN)/.test(folder);
}

/** Whether the recipe may tell the loader of a folder when the package is installed, or when it is run. */
function mayDirectLoader({ build: { recipe }, holder }: Surroundings): boolean {
  return /LD_LIBRARY_PATH|ld\.so\.conf|ld-musl|ldconfig/.test(
    JSON.stringify([holder.scripts, recipe.image?.env, recipe.services]),
  );
}

export const programChecks: readonly Check[] = [
  {
    name: undefined,
    message:
      'a "noarch" package cannot hold machine code: remove "noarch" or, if this is only data, give it "auto_requires: false" under "artifacts.installed"',
    finds: ({ path, traits: { elf: whose, data } }, { holder }) =>
      holder.noarch && whose !== undefined && whose !== 'firmware' && !data && !FOREIGN_BY_DESIGN.test(path),
    at: (_, { build: { recipe } }) => (recipe.noarch ? locate(recipe, 'noarch') : undefined),
  },
  {
    name: 'noarch-library',
    message: 'this static library is for one architecture, and its package is "noarch": remove that key',
    finds: ({ path, traits }, { holder }) =>
      holder.noarch && Boolean(traits.objects) && !traits.data && !FOREIGN_BY_DESIGN.test(path),
    // Elsewhere it may be for a cross compiler.
    onlyWarns: ({ path }) => !LINKED.test(path),
  },
  {
    name: 'foreign-program',
    message:
      'this was built for another platform, and adds no dependency: check the compiler, or the file that you took',
    finds(entry, around) {
      const { elf: whose = 'own', command, data } = entry.traits;
      if (whose === 'own' || data) return false;
      return Boolean(command || (whose === 'machine' && isSystemLibrary(entry, around))) && forAnother(entry);
    },
    // A helper may be one that is sent to other machines.
    onlyWarns: (entry, around) => entry.path.startsWith('/usr/libexec/') || mayRunForeign(entry, around),
  },
  {
    name: 'foreign-program',
    message:
      'this module has no machine code for the package\'s platform: build without "cross", or for the distro\'s own target, or leave the module out',
    finds(entry, { list }) {
      const { elf: whose, command, data } = entry.traits;
      return (
        (whose === 'machine' || whose === 'libc') &&
        !command &&
        !data &&
        lacksOwnBuild(entry, list) &&
        forAnother(entry)
      );
    },
    onlyWarns: mayRunForeign,
  },
  {
    name: 'build-rpath',
    message:
      'this looks for libraries in a folder of the build, where anyone may put some: link it with $ORIGIN, or install it with its build system',
    finds: ({ traits: { rpath = [] } }) =>
      rpath
        .filter((folder) => isOfBuild(folder) || isOpenToAll(folder))
        .map((folder) => folder || '.')
        .join(':'),
    // A library that was linked by its path is looked for nowhere else.
    onlyWarns: (entry) =>
      !isUsed(entry) || !(entry.traits.rpath?.some(isOpenToAll) || entry.traits.needed?.some(isOfBuild)),
  },
  {
    name: 'unreachable-library',
    message:
      'the loader will not find this packaged library: link with an RPATH, or name its folder in /etc/ld.so.conf.d',
    finds: ({ traits }) => traits.unreachable?.join(', '),
    onlyWarns: (entry, around) =>
      !isUsed(entry) ||
      Boolean(entry.traits.wrapped ?? entry.traits.data) ||
      entry.traits.rpath?.some((folder) => /\$\{?(LIB|PLATFORM)/.test(folder)) ||
      mayDirectLoader(around) ||
      entry.traits.unreachable?.every((name) => mayBring(around.holder, name)),
  },
  {
    name: 'unreachable-library',
    message: 'this needs a library that stays in the build folder: package it, or link it statically',
    finds: ({ traits: { unpackaged = [], data } }, { holder }) =>
      !data && unpackaged.filter((name) => !mayBring(holder, name)).join(', '),
    onlyWarns: (entry) => !isUsed(entry),
  },
  {
    name: 'missing-interpreter',
    message:
      'nothing installs the interpreter of this script: add it to "dependencies.runtime", or correct the first line',
    finds({ category, traits: { interpreter: path, searched, command, data } }, { holder, format }) {
      if (path === undefined || data || category === 'doc') return false;
      const named = searched ?? path;
      if (named.endsWith('\r')) return 'its line ends as on Windows';
      if (isOfBuild(path) || !path.startsWith('/')) return path;
      if (!SYSTEM.test(path)) return !mayBring(holder, path) && path;
      // Large trees are full of helpers that nobody runs.
      return Boolean(command) && !format.interpreters.test(posix.basename(named)) && !mayBring(holder, named) && named;
    },
    onlyWarns(entry, around) {
      const { interpreter: path = '', searched: named = path } = entry.traits;
      if (!isUsed(entry)) return true;
      if (named.endsWith('\r') || isOfBuild(path) || !path.startsWith('/')) return false;
      const isRequired = around.format.requiresAnyInterpreter && around.holder.autoRequires && SYSTEM.test(path);
      return isRequired || ESSENTIAL.test(named) || hasUnseenSources(around);
    },
  },
  {
    name: 'missing-interpreter',
    message: 'only a shell can start this script: name its interpreter in the first line',
    finds: ({ traits: { bare, command, data, lfs } }) =>
      Boolean(bare && command && !data && !lfs) && 'it has no "#!" line',
    onlyWarns: () => true,
  },
  {
    name: 'lost-set-id',
    message:
      'no machine will have the owner of this, so it loses its set-id bit: give it "user" and "permissions" under "artifacts.installed"',
    finds: ({ traits, mode }) => traits.disowned && mode < 0o2000,
    // An archive often brings that bit on its folders.
    onlyWarns: ({ kind }) => kind === 'folder',
  },
  {
    name: 'thin-archive',
    message:
      'this static library only names its objects, which stay in the build folder: make it without the flag T of ar',
    finds: ({ traits }) => Boolean(traits.thin),
  },
  {
    name: 'multi-arch',
    message: '"multi_arch: same" needs machine code in a folder of its architecture: move it, or remove that key',
    finds: ({ path, traits }, { holder, format }) =>
      holder.multiArch === 'same' && traits.elf === 'own' && format.architectureFolder?.test(path) === false,
    // Its name may have the architecture instead.
    onlyWarns: ({ path }) => /-linux-|x86[-_]64|amd64|aarch64|arm64/.test(path),
  },
];
