import type { Check } from '../../packages/audit/check.ts';

/** Every path of an extension is root's, so an account loses what it may read only as the owner or in the group. */
export const privateInExtension: Check = {
  name: 'left-out',
  message:
    "all files of a system extension are root's, so this one's owner could not read it: let all read it, or put it in /etc and set its owner with tmpfiles.d",
  finds: ({ path, mode, user, group }) =>
    /^\/(usr|opt|s?bin|lib|lib64|etc)\//.test(path) &&
    !(mode & 0o004) &&
    Boolean((mode & 0o400 && user !== 'root') || (mode & 0o040 && group !== 'root')),
  // /etc is a copy, in which the package's own tmpfiles.d may set owners.
  onlyWarns: ({ path }, { list }) => path.startsWith('/etc/') && list.some((one) => one.path.includes('/tmpfiles.d/')),
};
