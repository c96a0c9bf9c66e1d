/** What a summary needs to know of each package. It comes from the file list, or else from the finished packages. */
import { groupBy } from '../collections.ts';
import type { Path } from '../files/text.ts';
import { glibcFor } from '../needs/needs.ts';
import type { Category, Listed } from '../staging/file-list.ts';

export interface Holding {
  readonly name: string;
  /** Of its files and links. Those that users look for come first. */
  readonly paths: readonly Path[];
  readonly size: number;
  readonly hasMachineCode: boolean;
  /** The oldest glibc that it runs on, if it needs one. */
  readonly glibc?: string | undefined;
}

/** The file to which the job `holdings` writes them. */
export const HOLDINGS = 'holdings';

/** The categories of the packages' own files, in the order in which they are shown. */
export const SHOWN: readonly Category[] = ['program', 'unit', 'config', 'plain', 'manual', 'doc', 'license'];

export function holdingsOf(list: readonly Listed[]): Holding[] {
  const shown = SHOWN.flatMap((wanted) =>
    list.filter(({ kind, category }) => kind !== 'folder' && category === wanted),
  );
  return [...groupBy(shown, (file) => file.package)].map(([name, files]) => ({
    name,
    paths: files.map(({ path }) => path),
    size: files.reduce((sum, file) => sum + ((file.sameAs ?? file.path) === file.path ? file.size : 0), 0),
    hasMachineCode: files.some(({ traits }) => traits.elf === 'own'),
    glibc: glibcFor(files),
  }));
}
