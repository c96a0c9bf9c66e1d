/** Each check returns what it found in place of what was expected, or undefined if it holds. */
import { lstatSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { excerpt, type FileCheck, type TextCheck } from '../../compile/testing/job.ts';
import type { Outputs } from './command.ts';

export async function checkText({ kind, subject, expected }: TextCheck, outputs: Outputs): Promise<string | undefined> {
  let actual: string;
  try {
    actual = (subject === 'stdout' || subject === 'stderr' ? outputs[subject] : readFileSync(subject)).toString();
  } catch (error) {
    return unreadable(error);
  }
  const holds = {
    equals: () => actual === expected,
    contains: () => actual.includes(expected),
    starts_with: () => actual.startsWith(expected),
    ends_with: () => actual.endsWith(expected),
    matches: async () => (await import('re2js')).RE2JS.compile(expected).matcher(actual).find(),
  };
  return (await holds[kind]()) ? undefined : excerpt(actual);
}

export function checkFile(check: FileCheck): string | undefined {
  try {
    const stats = (check.follow ? statSync : lstatSync)(check.subject);
    const kind = stats.isDirectory() ? 'a folder' : 'a file';
    switch (check.kind) {
      case 'is':
        return kind === check.expected ? undefined : kind;
      case 'permissions': {
        // Dalec compares nine bits. The setuid, setgid and sticky bits count once the test names one.
        const mode = stats.mode & (check.expected > 0o777 ? 0o7777 : 0o777);
        return mode === check.expected ? undefined : `0${mode.toString(8)}`;
      }
      case 'link_target': {
        if (!stats.isSymbolicLink()) return kind;
        const target = readlinkSync(check.subject);
        return target === check.expected ? undefined : `a link to ${excerpt(target)}`;
      }
    }
  } catch (error) {
    const found = unreadable(error);
    return check.kind === 'is' && found === check.expected ? undefined : found;
  }
}

/** What keeps a file from being read is the test's finding. Any other error is the runner's own. */
function unreadable(error: unknown): string {
  const { code, message, syscall } = error as NodeJS.ErrnoException;
  if (!syscall && code !== 'ERR_FS_FILE_TOO_LARGE' && code !== 'ERR_STRING_TOO_LONG') throw error;
  return code === 'ENOENT' || code === 'ENOTDIR' ? 'absent' : message;
}
