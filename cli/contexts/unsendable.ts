/** BuildKit cannot send a file whose name is not UTF-8, and its error does not say which file that is. */
import { join } from 'node:path';
import { type FileReader, isUtf8, matcher, visible, walk } from '../../pack/index.ts';
import { disk } from '../../pack/runner/disk.ts';
import type { BuildArguments } from '../build-arguments.ts';
import { hasCode } from '../system/error-codes.ts';
import { ignoredIn, isFolder } from './kept-copies.ts';

const [MOST_SHOWN, MOST_ENTRIES] = [5, 500_000];

/**
 * Gives advice for a build that has failed. buildx writes its error straight to the terminal, so the advice cannot claim that
 * these names are the cause.
 */
export function unsendableNames({ places, file }: BuildArguments): string[] {
  // Other systems have only names that can be sent.
  if (process.platform !== 'linux') return [];
  const paths = [...places].flatMap(([name, place]) =>
    isFolder(place) ? namesIn(place, ignoredIn(name, place, file)) : [],
  );
  const lines = [...paths.slice(0, MOST_SHOWN).map(visible), ...(paths.length > MOST_SHOWN ? ['and more'] : [])];
  const head = 'these names are not UTF-8, so BuildKit cannot send them if the recipe takes them:';
  return paths.length > 0 ? [[head, ...lines].join('\n  ')] : [];
}

function namesIn(folder: string, ignored: readonly string[]): string[] {
  const isIgnored = matcher(ignored);
  const hasExceptions = ignored.some((pattern) => pattern.startsWith('!'));
  const found: string[] = [];
  let count = 0;
  const isSkipped = ({ path }: { path: string }): boolean =>
    (!hasExceptions && isIgnored(path)) || found.some((one) => path.startsWith(`${one}/`));
  for (const { path } of walk(readable, folder, isSkipped)) {
    if (!isUtf8(path) && !isIgnored(path)) found.push(path);
    if (found.length > MOST_SHOWN || ++count > MOST_ENTRIES) break;
  }
  return found.map((path) => join(folder, path));
}

/** A folder that the user may not read counts as empty. */
const readable: FileReader = {
  ...disk,
  list(folder) {
    try {
      return disk.list(folder);
    } catch (error) {
      if (hasCode(error, 'EACCES', 'EPERM')) return [];
      throw error;
    }
  },
};
