import type { Mount } from '../../../llb/index.ts';
import { type Location, locate, type Problem } from '../../../spec/index.ts';
import type { ProcessOptions } from '../../exec/process.ts';
import { CREDENTIALS_DIR, MEMORY_DIR, withPaths } from '../../model/paths.ts';
import authScript from './git-auth.sh';
import type { Task } from './task.ts';

export interface Credential {
  readonly kind: 'header' | 'token' | 'ssh';
  /** With a port, if it was given one. */
  readonly host: string;
  /** Of the build secret or the SSH agent. */
  readonly id: string;
  readonly user?: string | undefined;
  readonly at: Location | undefined;
}

/** The generator's own credentials and, for the host of a git source that it does not name, that source's. */
export function credentialsOf({ options: { auth = {} }, source: { git } }: Task<'gomod'>): Credential[] {
  const own = Object.entries(auth).map(([host, { header, token, ssh }]): Credential => {
    const at = locate(auth, host);
    if (token) return { kind: 'token', host, id: token, at };
    if (header) return { kind: 'header', host, id: header, at };
    return { kind: 'ssh', host, id: ssh?.id || 'default', user: ssh?.username, at };
  });
  const { host, user } = partsOf(git?.url ?? '');
  const kind = (['token', 'header', 'ssh'] as const).find((key) => git?.auth?.[key]);
  if (host && kind && !(host in auth))
    own.push({ kind, host, user, id: git?.auth?.[kind] ?? '', at: locate(git, 'auth') });
  return own.sort((a, b) => (a.host < b.host ? -1 : 1));
}

/** Of `https://host:port/path`, `ssh://user@host:port/path` and `user@host:path`. Only SSH's user counts. */
function partsOf(url: string): { host?: string | undefined; user?: string | undefined } {
  const ssh = /^ssh:\/\/(?:([\w.-]+)@)?([\w.-]+(?::\d+)?)\//.exec(url) ?? /^([\w.-]+)@([\w.-]+):/.exec(url);
  if (ssh) return { user: ssh[1], host: ssh[2] };
  return { host: /^(?:\w+:\/\/(?:[^/]*@)?)?([\w.-]+(?::\d+)?)\//.exec(url)?.[1] };
}

/** What a program needs in order to source `git-auth.sh`. */
export function gitAuth(
  credentials: readonly Credential[],
): Required<Pick<ProcessOptions, 'mounts' | 'failures'>> & { files: Record<string, string> } {
  // Optional, because the engine's own complaint would not say which line asked for it.
  const mounts = credentials.map(({ kind, id }, number): [string, Mount] => [
    `${CREDENTIALS_DIR}/${number}`,
    { type: kind === 'ssh' ? 'ssh' : 'secret', id, optional: true },
  ]);
  const hosts = credentials.map(({ kind, host, user }) => `${kind} ${host} ${user || 'git'}\n`).join('');
  const failures = credentials.map(({ kind, host, id, at }): [string, Problem] => {
    const needed =
      kind === 'ssh' ? `the SSH agent "${id}": pass --ssh ${id}` : `the secret "${id}": pass --secret id=${id}`;
    return [`no_credential ${host}`, { message: `${host} needs ${needed}`, at }];
  });
  return {
    files: { 'git-auth.sh': withPaths(authScript), hosts },
    mounts: { ...Object.fromEntries(mounts), [MEMORY_DIR]: { type: 'tmpfs' } },
    failures: Object.fromEntries(failures),
  };
}
