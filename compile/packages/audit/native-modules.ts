/** Tells whether a module of Node.js or Python has machine code for the package's platform. */
import { posix } from 'node:path';
import type { Listed } from '../../../pack/index.ts';

/** A module of Node.js, or what pip has installed under one name. */
const MODULE = /^(.*\/(?:node_modules\/(?:@[^/]+\/)?|(?:site|dist)-packages\/))([^/]+)/;
/** Where the name of a file or a module starts to say which platform it is for. */
const PLATFORM =
  /(?<=^|[-_./])(linux(musl)?|x64|x86|amd64|ia32|arm(64|v\d)?|aarch64|ppc64|s390x|riscv64|loong64)(?![a-z])/;
const EXTENSION = /\.node$|\.(cpython-[^/]+|abi3)\.so$/;

/** What the paths of a file's builds for all platforms start with. Undefined for a file that may be loaded by nothing. */
function stemOf(path: string): string | undefined {
  const [module, parent = '', name = ''] = MODULE.exec(path) ?? [];
  if (!module) return EXTENSION.test(path) ? (beforePlatform(path) ?? `${posix.dirname(path)}/`) : undefined;
  const shared = beforePlatform(name);
  if (shared !== undefined) return parent + shared;
  if (!EXTENSION.test(path) && !path.includes('/bin/', parent.length)) return undefined;
  return module === path ? parent + name.replace(/\..*/, '.') : `${module}/`;
}

function beforePlatform(text: string): string | undefined {
  const found = PLATFORM.exec(text);
  return found ? text.slice(0, found.index) : undefined;
}

/** Many a module has a build for each of several platforms, and picks one when it is loaded. */
export function lacksOwnBuild({ path }: Listed, list: readonly Listed[]): boolean {
  const stem = stemOf(path);
  return stem !== undefined && !list.some((one) => one.traits.elf === 'own' && one.path.startsWith(stem));
}
