/** The one list of formats. A new one is a folder, and its line here. */

import type { Distro } from '../model/distro.ts';
import { debFamilies } from './deb/index.ts';
import type { Family } from './kit/family.ts';
import { rpmFamilies } from './rpm/index.ts';
import { tarFamilies } from './tar/index.ts';
import { windowsFamilies } from './windows/index.ts';

const families: readonly Family[] = [...debFamilies, ...windowsFamilies, ...rpmFamilies, ...tarFamilies];

/** A distro with all that its family says. */
export type KnownDistro = Distro & Omit<Family, 'distros'>;

/** `portable` is here once for each of its formats. */
export const knownDistros: readonly KnownDistro[] = families.flatMap(({ distros, ...family }) =>
  distros.map((distro) => ({ ...distro, ...family })),
);

export const distroKeys: readonly string[] = [...new Set(knownDistros.map(({ key }) => key))];

export function distroNamed(key: string): KnownDistro {
  const distro = knownDistros.find((known) => known.key === key);
  if (!distro) throw new Error(`there is no distro ${key}`);
  return distro;
}

/** For work that needs some distro's tools, and whose result does not depend on whose they are. */
export const defaultDistro = distroNamed('bookworm');
/** The same, where they must be recent: its Go and its cargo read today's manifests, which those of Debian 12 do not. */
export const newestDistro = distroNamed('trixie');

export { aptLockScripts } from './deb/lock.ts';
export { linterFailures } from './kit/failures.ts';
export { LOCAL_LABEL, type RepositoryFormat } from './kit/family.ts';
export type { Change, Linter, Verifier } from './kit/verifier.ts';
