/** What a package has, and an extension cannot. */
import { type Listed, printable } from '../../../pack/index.ts';
import type { Relation } from '../../model/relations.ts';
import { allowanceFor, type Warning } from '../../model/warnings.ts';
import type { Check } from '../../packages/audit/check.ts';
import { enumerate } from '../../packages/audit/index.ts';

/** pack.sh keeps these folders, or moves them below /usr. */
const KEPT = /^\/(usr|opt|s?bin|lib|lib64|etc(?!\/systemd\/))\//;
const [SETUID, SETGID] = [0o4000, 0o2000];

function isSetIdForOthers({ mode, user, group }: Pick<Listed, 'mode' | 'user' | 'group'>): boolean {
  return Boolean((mode & SETUID && user !== 'root') || (mode & SETGID && group !== 'root'));
}

export const lostInExtension: Check = {
  name: 'left-out',
  message:
    "a system extension has only root's files in /usr, /opt and /etc, and none in /etc/systemd: move this, or have tmpfiles.d make it",
  finds: (entry) => entry.kind !== 'folder' && (!KEPT.test(entry.path) || isSetIdForOthers(entry)),
};

/** The host has its own of these: what programs make as they run, and the package managers' records. */
const OF_THE_HOST = /^\/(run|tmp|var\/(run|lock|tmp|cache|log|lib\/(dpkg|apt|rpm|dnf|alternatives)))(\/|$)/;
const [KIND, REGULAR, LINK] = [0o170000, 0o100000, 0o120000];

/** `listing` is what gather.sh says of the dependencies' files. */
export function lostOfDependencies(
  listing: string,
  dependencies: readonly Pick<Relation, 'name' | 'at'>[],
  recipe: Parameters<typeof allowanceFor>[0],
): Warning[] {
  const isAllowed = allowanceFor(recipe, 'left-out');
  const account = (id: string | undefined): string => (id === '0' ? 'root' : 'other');
  const entries = listing.split('\n').flatMap((line) => {
    const [name, hexMode = '', uid, gid, size, ...rest] = line.split('\t');
    const [mode, path] = [Number.parseInt(hexMode, 16), `/${rest.join('\t')}`];
    // A link at the top, such as /bin, is the host's layout.
    const matters = (mode & KIND) === REGULAR ? size !== '0' : (mode & KIND) === LINK && path.lastIndexOf('/') > 0;
    if (!matters || OF_THE_HOST.test(path) || isAllowed([path])) return [];
    return { name, path, mode, user: account(uid), group: account(gid) };
  });
  const losses = {
    'a system extension has only /usr, /opt and /etc, and no /etc/systemd, so it would lack this': entries.filter(
      ({ path }) => !KEPT.test(path),
    ),
    "all files of a system extension are root's, so this would lose its setuid or setgid bit": entries.filter(
      (entry) => KEPT.test(entry.path) && isSetIdForOthers(entry),
    ),
  };
  return dependencies.flatMap(({ name, at }) =>
    Object.entries(losses).flatMap(([problem, lost]): Warning | [] => {
      const paths = lost.filter((entry) => entry.name === name).map(({ path }) => path);
      if (paths.length === 0) return [];
      const message = `${enumerate(paths.map(printable))} of ${name}: ${problem}: install ${name} on the host instead`;
      return { name: 'left-out', message, paths: paths.length === 1 ? paths : undefined, at };
    }),
  );
}
