/** Tells a fix of an old version from a successor that one format alone sorts below a published version. */
import { comparisonsOf } from '../versions/orders.ts';
import { unspelt } from '../versions/spell.ts';

/** Both versions are spelt as one index has them, and that index sorts `published` higher. */
export function isOlderEverywhere(added: string, published: string): boolean {
  const [ours, theirs] = [partsOf(added), partsOf(published)];
  // A revision of another form, such as `1.1` after `debian12u1`, is not meant to be the lower one.
  if (ours.upstream === theirs.upstream) return ours.epoch === theirs.epoch && ours.form === theirs.form;
  return [...comparisonsOf(ours.upstream, theirs.upstream).values()].every((sign) => sign < 0);
}

function partsOf(version: string): Record<'epoch' | 'upstream' | 'form', string> {
  const [, epoch = '0', spelt = '', revision = ''] = /^(?:(\d+):)?(.*?)(?:-([^-]*))?$/s.exec(version) ?? [];
  return { epoch, upstream: unspelt(spelt), form: revision.replace(/[\d.]/g, '') };
}
