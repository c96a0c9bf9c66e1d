import { locate } from '../../../spec/index.ts';
import type { Check } from '../../packages/audit/check.ts';

/**
 * dnf tries a transaction without its scripts, so the earlier release's link is still there. A file of the new folder
 * then collides with one of that name behind the link. The recipe does not say where the link led, so this is a guess.
 * A repository knows the earlier release, and there pack/contents/blocked-folders.ts is certain.
 */
export const twinBehindLink: Check = {
  name: 'unsafe-upgrade',
  message: 'dnf refuses the upgrade if this folder was a link to the other one: rename one of the files, or the folder',
  finds({ path, kind }, { holder, list, installedAt }) {
    if (kind !== 'folder' || !holder.upgrade.relinked.includes(path)) return false;
    const held = list.filter((one) => one.kind !== 'folder' && one.path.startsWith(`${path}/`));
    const others = list.filter((one) => one.kind === 'folder' && one.path !== path);
    // A twin at any depth starts with a name that both folders have.
    const names = held.map((one) => one.path.slice(path.length + 1));
    const tops = [...new Set(names.map((name) => name.split('/')[0]))];
    for (const other of others.filter((one) => tops.some((top) => installedAt(`${one.path}/${top}`)))) {
      const twin = names.find((name) => installedAt(`${other.path}/${name}`));
      if (twin) return `${twin} is in ${other.path} too`;
    }
    return false;
  },
  onlyWarns: () => true,
  at: ({ path }, { build: { recipe }, holder }) =>
    locate(recipe.upgrade?.relinked, holder.upgrade.relinked.indexOf(path)),
};
