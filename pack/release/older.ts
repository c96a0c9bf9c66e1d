/** Tells a fix of an old version from a successor that one format alone sorts below a published version. */
import { compareVersions } from '../formats/deb/version.ts';
import { apkVersion, debVersion, pacmanVersion, rpmVersion, unspelt } from '../versions/spell.ts';
import { INDEX_FORMATS } from './formats.ts';

const ORDERS = [
  [debVersion, INDEX_FORMATS.apt],
  [rpmVersion, INDEX_FORMATS.rpm],
  [apkVersion, INDEX_FORMATS.apk],
  [pacmanVersion, INDEX_FORMATS.pacman],
] as const;

/** Both versions are spelt as one index has them, and that index sorts `published` higher. */
export function isOlderEverywhere(added: string, published: string): boolean {
  const [ours, theirs] = [partsOf(added), partsOf(published)];
  // A revision of another form, such as `1.1` after `debian12u1`, is not meant to be the lower one.
  if (ours.upstream === theirs.upstream) return ours.epoch === theirs.epoch && ours.form === theirs.form;
  return ORDERS.every(([spell, { sortable }]) => {
    const [lower, higher] = [spell(ours.upstream), spell(theirs.upstream)];
    return !lower || !higher || compareVersions(sortable(`${lower}-0`), sortable(`${higher}-0`)) < 0;
  });
}

function partsOf(version: string): Record<'epoch' | 'upstream' | 'form', string> {
  const [, epoch = '0', spelt = '', revision = ''] = /^(?:(\d+):)?(.*?)(?:-([^-]*))?$/s.exec(version) ?? [];
  return { epoch, upstream: unspelt(spelt), form: revision.replace(/[\d.]/g, '') };
}
