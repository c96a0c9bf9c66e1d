import type { Dictionary } from '../../../spec/index.ts';
import { table } from '../../exec/shell.ts';
import type { Times } from '../../packages/times.ts';
import timesScript from './times.sh';

/** What a program needs beside it to date a package's files: it sources times.sh. */
export function timeFiles({ fileTime, pythonTime }: Times): Dictionary<string> {
  return { 'times.sh': timesScript, times: table([[fileTime, pythonTime]]) };
}
