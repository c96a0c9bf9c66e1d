/** What the tests of pack/licences/ share. */
import { LICENCE_TEXTS } from '../../pack/licences/texts.ts';
import { disk } from '../../pack/runner/disk.ts';
import { modulesAmong } from '../../pack/sbom/inventory/inventory.ts';
import { listFiles } from '../../pack/sbom/listing.ts';
import { modulesIn } from '../../pack/staging/file-list.ts';
import { localSystem } from './jobs.ts';

export const COMPILING = { timeout: 180_000 };
export const textOf = (id: string, holder = 'Ada') => `Copyright 2020 ${holder}\n\n${LICENCE_TEXTS[id].licenseText}`;
export const heldBy = (list, name = 'foo') =>
  modulesIn(list, name).map((one) =>
    one.isStandard ? one.name : `${one.name} ${one.version} ${one.license}${one.isUncertain ? '?' : ''}`,
  );
export const sbomOf = (root: string) => modulesAmong(localSystem(), listFiles(disk, root));
export const CLAUSE = Array.from('abcdefghijklmnopqrstuvwxyz', (letter) => `sell ${letter} never`).join(' ');
