/** `build.cross`, the Debian way: the target is a second architecture of a native worker, and `DEB_HOST_ARCH` names it. */
import type { State } from '../../llb/index.ts';
import { gnuTypeOf } from '../../pack/index.ts';
import { fail, locate, type Recipe } from '../../spec/index.ts';
import { blaming } from '../exec/failures.ts';
import { runProcess } from '../exec/process.ts';
import type { Build } from '../model/build.ts';
import { architectureName, debianArchitecture, isForeign, natively } from '../model/platforms.ts';
import { byName, type Relation } from '../model/relations.ts';
import variables from './cross-variables.sh';

/** Named like a library's headers, but there is one package for all architectures. */
const FOR_ALL = /^(golang-.*|dpkg|autotools)-dev$/;

/** Whether the steps run on the build platform and compile for another. */
export function crossCompiles(build: Build): boolean {
  const { recipe, distro, key } = build;
  if (!recipe.build?.cross || !isForeign(build)) return false;
  // Ubuntu keeps other architectures on other servers, and no rpm distro installs two at once.
  if (!distro.debianSuite && !needsNoC(recipe)) {
    fail(
      `"cross" needs Debian's cross toolchains, and ${distro.title} has none that Tinsmith can use: for Go without cgo, set CGO_ENABLED to 0 in "build.env". Otherwise build ${key} without "cross", under emulation or on a native builder`,
      locate(recipe.build, 'cross'),
    );
  }
  return true;
}

/** Whether each step that may compile has cgo turned off, and is no other language's preset. */
function needsNoC({ build: { steps = [], env } = {} }: Recipe): boolean {
  return steps
    .filter(({ uses, command, script }) => uses ?? command ?? script)
    .every((step) => (step.uses ?? 'go') === 'go' && (step.env?.CGO_ENABLED ?? env?.CGO_ENABLED) === '0');
}

/** Whether the worker gets Debian's compilers and binutils for the target, and the target's libraries. */
export function hasCrossToolchain(build: Build): boolean {
  return crossCompiles(build) && Boolean(build.distro.debianSuite && build.recipe.build?.steps?.length);
}

/** Whether the steps compile for another platform with nothing but what Go brings. */
export function compilesGoAlone(build: Build): boolean {
  return crossCompiles(build) && !build.distro.debianSuite;
}

/** Sourced before each step. Also for the build platform itself, so that one recipe serves both. */
export function crossVariables({ recipe, distro }: Build): string[] {
  // Windows has a toolchain of its own.
  return recipe.build?.cross && distro.os === 'linux' ? [variables] : [];
}

/** The worker of a cross build. The target's own libc comes along so that the scan can name the packages that a program needs. */
export async function withCrossToolchain(build: Build, worker: State): Promise<State> {
  const architecture = debianArchitecture(build.platform);
  if (!hasCrossToolchain(build)) {
    const target = { DEB_HOST_ARCH: architecture, DEB_HOST_GNU_TYPE: gnuTypeOf(architectureName(build.platform)) };
    return compilesGoAlone(build) ? { ...worker, env: { ...worker.env, ...target } } : worker;
  }
  const native = natively(build);
  const { root } = runProcess(native, worker, ['dpkg', '--add-architecture', architecture], {
    name: `[${build.key}] add the architecture ${architecture}`,
    user: 'root',
  });
  // Such programs link nothing.
  const isStatic =
    needsNoC(build.recipe) && !build.recipe.build?.steps?.some(({ command, script }) => command ?? script);
  const libraries = isStatic ? [] : ['libc6', 'libstdc++6', ...(build.manager.crossLibraries ?? [])];
  const names = [`crossbuild-essential-${architecture}`, ...libraries.map((name) => `${name}:${architecture}`)];
  const at = locate(build.recipe.build, 'cross');
  const failures = blaming(at, {
    unsatisfiable: `Debian ${build.distro.debianSuite} has no cross toolchain and libraries for ${architecture} that apt can install, as shown above: build for a release that has this architecture`,
  });
  const name = `[${build.key}] install the cross toolchain for ${architecture}`;
  const role = `tools cross ${architecture}`;
  const state = await build.manager.install(native, root, { name, role, relations: byName(names, at), failures });
  return { ...state, env: { ...state.env, DEB_HOST_ARCH: architecture } };
}

/** The build dependencies, each for its architecture: libraries for the target, and tools for the worker. */
export function crossDependencies(build: Build, relations: readonly Relation[]): Relation[] {
  const suffix = hasCrossToolchain(build) ? `:${debianArchitecture(build.platform)}` : '';
  const qualify = (name: string): string =>
    isForTarget(build, name) ? `${name}${suffix}` : name.replace(/:native$/, '');
  // A name may be several alternatives, each with a version.
  return relations.map((relation) => ({
    ...relation,
    name: relation.name.replace(/(?<=^|\| *)[^\s|(]+/g, qualify),
  }));
}

function isForTarget({ distro }: Build, name: string): boolean {
  // From Debian 12 on, it is the target's package that holds <triplet>-pkg-config, a link to the native program.
  if (['pkgconf', 'pkg-config'].includes(name)) return distro.debianSuite !== 'bullseye';
  return name.endsWith('-dev') && !FOR_ALL.test(name);
}
