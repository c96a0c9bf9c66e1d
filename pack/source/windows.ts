/** git on Windows changes the line ends of a checkout, and the distros' tools then fail without saying why. */
import { type FileReader, readText } from '../files/file-system.ts';
import type { Path } from '../files/text.ts';
import { Failure } from '../system.ts';

/** They are not mended, as the project's other files have them too, and some of those may need them. */
export function refuseWindowsLines(files: FileReader, path: Path, name: string): void {
  if (/^[^\n]*\r\n/.test(readText(files, path))) throw new Failure('windows', `the lines of ${name} end as on Windows`);
}
