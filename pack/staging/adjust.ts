/** Marks the system's folders in the plan, and applies `artifacts.installed` to the rest. */
import { groupBy } from '../collections.ts';
import { covering, matching } from '../files/globs.ts';
import { merged } from '../files/merged-usr.ts';
import { configurationFolder, isSystemFolder } from '../files/system-folders.ts';
import type { Path } from '../files/text.ts';
import { Failure } from '../system.ts';
import type { Adjustment, StageJob } from './job.ts';
import { listing, type Plan, type Planned } from './plan.ts';

export function isConfiguration({ kind, path, isConfig }: Planned): boolean {
  return kind === 'file' && (isConfig ?? configurationFolder(path) !== undefined);
}

/** The folders that many machines have on a file system of their own. */
const MOUNT = /^\/(usr\/local|var\/(log|tmp)|[^/]+)\//;

export function adjust(plan: Plan, { main, adjustments }: StageJob): void {
  const { paths } = plan;
  for (const one of paths.values()) one.isShared = isShared(one, main);
  const own = [...paths.values()].filter(({ isShared }) => !isShared);
  const changed = new Set<Planned>();
  for (const adjustment of adjustments) {
    const [isBelow, isNamed] = [covering(adjustment.glob), matching(adjustment.glob)];
    const found = own.filter(({ path }) => isBelow.test(path));
    // A mode and capabilities are for the path itself.
    const needsName = adjustment.mode !== undefined || adjustment.capabilities !== undefined;
    if (!found.some(({ path }) => !needsName || isNamed.test(path)))
      throw new Failure(`idle ${adjustment.origin}`, listing(own.map(({ path }) => path)));
    for (const one of found) {
      const before = JSON.stringify(attributesOf(one));
      apply(one, adjustment, isNamed.test(one.path));
      if (JSON.stringify(attributesOf(one)) !== before) changed.add(one);
    }
  }
  const linked = own.filter(({ inode }) => inode);
  const byInode = new Map(
    [...changed].filter((one) => !isConfiguration(one)).map((one) => [one.inode, attributesOf(one)]),
  );
  for (const one of linked) if (!isConfiguration(one)) Object.assign(one, byInode.get(one.inode));
  for (const names of groupBy(linked, ({ inode }) => inode).values()) separate(plan, names);
}

/** An edit of one configuration file must not change another, and no hard link leads to another file system. */
function separate(plan: Plan, names: readonly Planned[]): void {
  const placeOf = (one: Planned): Path => (isConfiguration(one) ? one.path : (MOUNT.exec(merged(one.path))?.[0] ?? ''));
  for (const [index, [place, group]] of [...groupBy(names, placeOf)].entries()) {
    for (const one of group) one.inode = `${one.inode} in ${place}`;
    if (index > 0) plan.actions.push({ kind: 'separate', paths: group.map(({ path }) => path) });
  }
}

/** A folder is the package's own if it has its name, as zsh has /usr/share/zsh, or if the recipe says so. */
function isShared({ kind, path, entry }: Planned, main: string): boolean {
  if (kind !== 'folder' || entry?.origin.startsWith('installed.')) return false;
  return /^\/(?:etc|usr\/(?:share|lib|lib64))\/([^/]+)/.exec(path)?.[1] !== main && isSystemFolder(path);
}

/** What all names of one file have in common. */
function attributesOf({ mode, hasGivenMode, user, group, capabilities }: Planned): Partial<Planned> {
  return { mode, hasGivenMode, user, group, capabilities };
}

function apply(one: Planned, adjustment: Adjustment, isNamed: boolean): void {
  const { user, group, mode, capabilities, strip, autoRequires, config } = adjustment;
  // A set-id bit that was another account's does not become root's.
  if (user === 'root' && one.user !== 'root') one.mode &= ~0o4000;
  if (group === 'root' && one.group !== 'root') one.mode &= ~0o2000;
  one.user = user ?? one.user;
  one.group = group ?? one.group;
  if (isNamed && mode !== undefined && one.kind !== 'link') Object.assign(one, { mode, hasGivenMode: true });
  if (isNamed && one.kind === 'file') one.capabilities = capabilities ?? one.capabilities;
  if (strip !== undefined) one.keepsSymbols = !strip;
  if (config !== undefined) one.isConfig = config;
  if (autoRequires !== undefined) one.traits.data = autoRequires ? undefined : true;
}
