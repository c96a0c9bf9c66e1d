import { readIfFile } from './inventory/walk.ts';

export interface User {
  readonly uid: number;
  readonly gid: number;
  readonly groups: readonly number[];
  readonly home: string;
}

/** As an engine reads an image's `USER[:GROUP]`. Node.js would ask a C library that is not the image's. */
export function userNamed(given: string): User {
  const [user = '', group] = given.split(':');
  const rowsOf = (path: string): string[][] => `${readIfFile(path) ?? ''}`.split('\n').map((line) => line.split(':'));
  const rowOf = (rows: string[][], wanted: string): string[] => {
    const row = rows.find(([name, , id]) => name === wanted || id === wanted);
    if (!row && !/^\d+$/.test(wanted)) throw new Error(`the image has no account "${wanted}"`);
    return row ?? ['', '', wanted];
  };
  const groups = rowsOf('/etc/group');
  const [name, , uid, gid = 0, , home = '/'] = rowOf(rowsOf('/etc/passwd'), user);
  const joined = groups.filter(([, , , members = '']) => name && !group && members.split(',').includes(name));
  return {
    uid: Number(uid),
    gid: Number(group ? rowOf(groups, group)[2] : gid),
    groups: joined.map(([, , id]) => Number(id)),
    home,
  };
}

export function become({ uid, gid, groups }: User): void {
  process.setgroups?.([gid, ...groups]);
  process.setgid?.(gid);
  process.setuid?.(uid);
}
