import { fail, locate, suggest } from '../../spec/index.ts';
import { buildFor } from '../formats/build-for.ts';
import { families } from '../formats/index.ts';
import { distros } from '../formats/rpm/distros.ts';
import type { Build, Compilation } from '../model/build.ts';
import { packagesFor } from '../outputs/packages.ts';
import type { Draft } from './draft.ts';
import type { Resolved } from './resolve.ts';

/** The build of the packages that a variant installs, if it installs any. */
export function installedBy(build: Compilation, { install }: Resolved): Build | undefined {
  return install && buildFor(build, distroToInstall(install));
}

export function distroToInstall(install: NonNullable<Resolved['install']>): string {
  const choices = Object.entries(distros).flatMap(([key, { family }]) => (families[family].format ? key : []));
  if (!choices.includes(install.distro))
    fail(`there is no distro "${install.distro}": ${suggest(install.distro, choices)}`, locate(install, 'distro'));
  return install.distro;
}

export async function withInstall(draft: Draft, build: Build | undefined): Promise<Draft> {
  const format = build && families[build.distro.family].format;
  if (!build || !format) return draft;
  const packages = await packagesFor(build, format);
  // With the image's variables only: a build argument must not install the dependencies again.
  const base = { state: { ...draft.state, env: draft.env } };
  const { output } = await build.manager.assemble(build, { packages, base, minimal: false, extra: [] });
  return { ...draft, state: { ...draft.state, output } };
}
