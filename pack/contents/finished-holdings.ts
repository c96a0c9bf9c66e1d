/** The job that reads, for the summary, the packages that a distro's own tools have built. They have no file list. */
import type { Path } from '../files/text.ts';
import { OUT_DIR } from '../paths.ts';
import type { Category } from '../staging/file-list.ts';
import type { System } from '../system.ts';
import type { Contents } from './contents.ts';
import { HOLDINGS, type Holding, SHOWN } from './holdings.ts';
import { packagesBelow, readContents } from './read.ts';

export interface HoldingsJob {
  /** The folder of the finished packages. */
  readonly packages: Path;
}

export async function runHoldings({ packages }: HoldingsJob, system: System): Promise<void> {
  system.files.write(`${OUT_DIR}/${HOLDINGS}`, JSON.stringify(await holdingsIn(system, packages)));
}

const OF_SYMBOLS = /-(dbgsym_|debug(info|source)-)[^/]*$/;

export async function holdingsIn(system: System, folder: Path): Promise<Holding[]> {
  const all: Holding[] = [];
  for (const path of packagesBelow(system.files, folder).filter((one) => !OF_SYMBOLS.test(one))) {
    // The distro's own tools have made the package, so it is no fault of the build if our reader refuses it.
    const contents = await readContents(system, path).catch((error: Error) => void system.log(error.message));
    if (contents) all.push(holdingOf(contents));
  }
  return all;
}

function holdingOf({ name, architecture, files, installedSize, glibc }: Contents): Holding {
  const paths = files
    .filter(({ kind, mark, path }) => kind !== 'folder' && mark !== 'ghost' && !path.startsWith('/usr/lib/.build-id/'))
    .map(({ path }) => path);
  return {
    name,
    paths: SHOWN.flatMap((wanted) => paths.filter((path) => categoryAt(path) === wanted)),
    size: installedSize,
    hasMachineCode: architecture !== 'all' && architecture !== 'noarch',
    glibc,
  };
}

function categoryAt(path: Path): Category {
  if (/^(\/usr)?\/(s?bin|games)\//.test(path)) return 'program';
  if (path.startsWith('/etc/')) return 'config';
  return /^\/usr\/share\/(doc|man|info|licenses)\//.test(path) ? 'doc' : 'plain';
}
