import type { Build } from '../../model/build.ts';
import type { PackageManager, Tool } from '../../model/package-manager.ts';
import { apt } from '../deb/apt.ts';

const MORE: Partial<Record<Tool, readonly string[]>> = {
  packing: ['zip'],
  compiler: ['g++-mingw-w64-x86-64', 'pkg-config'],
};

/** Ubuntu, with a compiler for Windows. */
export const windowsManager: PackageManager<Build> = {
  ...apt,
  // Ubuntu's own flags are for ELF, and MinGW's linker refuses them.
  compilerFlags: 'export GOOS=windows',
  toolPackages: (build, tool) => [...apt.toolPackages(build, tool), ...(MORE[tool] ?? [])],
};
