import type { Dictionary } from '../../spec/index.ts';
import archiveScript from './archive.sh';
import gzipScript from './gzip.sh';

export const GZIP: Dictionary<string> = { 'gzip.sh': gzipScript };

/** What a program needs beside it to run archive.sh. */
export const ARCHIVER: Dictionary<string> = { ...GZIP, 'archive.sh': archiveScript };
