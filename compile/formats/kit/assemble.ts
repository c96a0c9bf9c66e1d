import type { State } from '../../../llb/index.ts';
import { locate } from '../../../spec/index.ts';
import { readOnly } from '../../exec/mounts.ts';
import type { ProcessOptions } from '../../exec/process.ts';
import type { Build } from '../../model/build.ts';
import { type Assembly, type Installation, roleIn } from '../../model/package-manager.ts';
import { NEEDS_DIR, PACKAGES_DIR } from '../../model/paths.ts';
import type { Relation } from '../../model/relations.ts';

/** One run of a package manager's program. */
export type Transaction = Pick<ProcessOptions, 'name' | 'env' | 'mounts' | 'at' | 'failures'> &
  Pick<Installation, 'role'> &
  Partial<Installation>;

/** The arguments by which such a program installs its relations, and what the packages' files need. */
export function satisfying(needs: State | undefined): string[] {
  return ['satisfy', ...(needs ? [`${NEEDS_DIR}/needs`] : [])];
}

/** The run that installs the recipe's own packages. `files` holds them. */
export function packagesTransaction({ key, recipe }: Build, assembly: Assembly, files: State): Transaction {
  return {
    isPublished: assembly.isPublished,
    logins: assembly.logins,
    name: `[${key}] install the package`,
    role: roleIn(assembly, 'runtime'),
    purpose: 'install',
    mounts: { [PACKAGES_DIR]: readOnly(files) },
    at: [locate(recipe, 'scripts')],
  };
}

/** The dependencies go in first, in vertices that stay cached while the package changes. */
export async function assembleWith(
  into: (image: State, args: string[], transaction: Transaction) => Promise<State>,
  build: Build,
  assembly: Assembly,
  start: { readonly image: State; readonly runtime: readonly Relation[] },
): Promise<State> {
  const { packages, extra, isPublished, logins } = assembly;
  const handling = { isPublished, logins };
  const role = roleIn(assembly, 'runtime');
  const needs = packages?.needs;
  let image = await into(start.image, satisfying(needs), {
    ...handling,
    name: `[${build.key}] install runtime dependencies`,
    role,
    relations: start.runtime,
    purpose: 'install',
    needs,
  });
  if (extra.length > 0)
    image = await into(image, ['satisfy'], {
      ...handling,
      name: `[${build.key}] install test dependencies`,
      role: roleIn(assembly, 'test'),
      relations: extra,
      purpose: 'test',
    });
  if (!packages) return image;
  return into(image, ['install', PACKAGES_DIR], packagesTransaction(build, assembly, packages.files));
}
