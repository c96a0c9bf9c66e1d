import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { EditFailure, EditJob } from '../../compile/steps/edit.ts';
import { mergeInto } from './merge.ts';
import { replaceIn } from './replace.ts';

const BY_CODE: Readonly<Record<string, EditFailure>> = { ENOENT: 'missing', EACCES: 'denied', EPERM: 'denied' };

/** Performs one file edit in this container. */
export function runEdit(job: EditJob): EditFailure | undefined {
  try {
    return perform(job);
  } catch (error) {
    const failure = error instanceof SyntaxError ? 'unreadable' : BY_CODE[(error as NodeJS.ErrnoException).code ?? ''];
    if (!failure) throw error;
    process.stderr.write(`${(error as Error).message}\n`);
    return failure;
  }
}

function perform({ dir, record, write, mkdir = [], remove = [], replace, merge }: EditJob): EditFailure | undefined {
  mkdirSync(dir, { recursive: true });
  process.chdir(dir);
  for (const path of mkdir) mkdirSync(path, { recursive: true });
  for (const path of remove) rmSync(path, { recursive: true, force: true });
  if (write) {
    mkdirSync(dirname(write.path), { recursive: true });
    writeFileSync(write.path, write.contents ?? '', { mode: 0o644 });
    if (write.permissions !== undefined) chmodSync(write.path, write.permissions);
  }
  if (replace) return rewrite(replace.path, record, (text) => replaceIn(text, replace));
  return merge && rewrite(merge.path, record, (text) => mergeInto(text, merge.with, merge.path.endsWith('.json')));
}

function rewrite(
  path: string,
  record: string | undefined,
  edit: (text: string) => string | undefined,
): EditFailure | undefined {
  const before = readFileSync(path);
  // Any bytes survive a trip through Latin-1.
  const encoding = Buffer.from(before.toString()).equals(before) ? 'utf8' : 'latin1';
  const after = edit(before.toString(encoding));
  if (after === undefined) return 'unmatched';
  writeFileSync(path, after, encoding);
  if (record) {
    writeFileSync(`${record}/before`, before);
    writeFileSync(`${record}/after`, after, encoding);
  }
  return undefined;
}
