/** Finds the packages and the modules among files. */
import { writeFileSync } from 'node:fs';
import { OUT_DIR, RUN } from '../../../compile/model/paths.ts';
import type { Component, Inventory, InventoryJob } from '../../../compile/outputs/sbom/component.ts';
import { archivedModules } from './java.ts';
import { describedModules } from './manifests.ts';
import { compiledModules } from './programs.ts';
import { systemOf, systemPackages } from './system.ts';
import { type Found, filesBelow } from './walk.ts';

const MOUNTED = ['proc', 'sys', 'dev', RUN.slice(1)];

export function runInventory({ findsModules }: InventoryJob): undefined {
  const inventory: Inventory = {
    system: systemOf(),
    packages: systemPackages(),
    modules: findsModules ? modulesAmong(filesBelow('/', (path) => MOUNTED.includes(path))) : [],
  };
  writeFileSync(`${OUT_DIR}/inventory`, JSON.stringify(inventory));
}

export function modulesAmong(files: readonly Found[]): Component[] {
  return files.flatMap((file) =>
    [describedModules, archivedModules, compiledModules]
      .flatMap((find) => unlessMalformed(file, find))
      .map((module) => ({ ...module, note: `found in /${file.path}` })),
  );
}

/** A file may only look like a manifest or an archive, as the samples of a test suite do. Not being able to read it is an error. */
function unlessMalformed(file: Found, find: (file: Found) => Component[]): Component[] {
  try {
    return find(file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall) throw error;
    process.stderr.write(`/${file.path} is malformed, and left out: ${(error as Error).message}\n`);
    return [];
  }
}
