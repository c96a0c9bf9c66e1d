/** What `tinsmith lock` prints. */
import type { RecipeFile } from '../../spec/index.ts';
import type { LockedPackage } from '../model/pins.ts';
import { parseLock, type Section } from './file.ts';

/** The differences between two locks, as lines. */
export function changesOf(before: RecipeFile | undefined, after: RecipeFile): string[] {
  const { lock: old = new Map<string, Section>(), damage } = before ? parseLock(before) : {};
  const now = parseLock(after).lock;
  const changes = namesIn(old, now).flatMap((name) => {
    const [was, is] = [old.get(name), now.get(name)];
    if (!was || !is) return [`[${name}] ${is ? `added, with ${summaryOf(is)}` : 'removed'}`];
    const lines = [...pinChanges(was, is), ...packageChanges(was, is)];
    return lines.length > 0 ? [`[${name}]`, ...lines.map((line) => `  ${line}`)] : [];
  });
  if (!damage) return changes;
  const sections = [...now.keys()].map((name) => `[${name}]`).join(' ');
  const notice = `${after.name} was damaged, as ${damage.what}. It now has ${sections}: lock any other with --target`;
  return [...changes, notice];
}

function summaryOf({ pins, installs }: Section): string {
  const hashes = new Set([...installs.values()].flatMap(({ packages }) => [...packages.keys()]));
  const images = [...pins.keys()].filter((name) => /^(image|from) /.test(name)).length;
  const counts = Object.entries({ image: images, source: pins.size - images, package: hashes.size });
  return counts.map(([noun, count]) => `${count} ${noun}${count === 1 ? '' : 's'}`).join(', ');
}

function pinChanges(was: Section, is: Section): string[] {
  const short = (value?: string): string | undefined => value?.replace(/^\w+:(.{12}).*/, '$1');
  return [
    ...namesIn(was.targets, is.targets).flatMap((name) =>
      was.targets.has(name) === is.targets.has(name)
        ? []
        : `target ${name}: ${is.targets.has(name) ? 'added' : 'removed'}`,
    ),
    ...namesIn(was.pins, is.pins).flatMap((name) => change(name, short(was.pins.get(name)), short(is.pins.get(name)))),
  ];
}

function packageChanges(was: Section, is: Section): string[] {
  return namesIn(was.installs, is.installs).flatMap((role) => {
    const [old, now] = [byName(was, role), byName(is, role)];
    return namesIn(old, now).flatMap((name) => {
      const [before, after] = [old.get(name), now.get(name)];
      const differs = (key: 'version' | 'hash' | 'address'): boolean => listed(before, key) !== listed(after, key);
      if (differs('version')) return change(`${role}: ${name}`, listed(before, 'version'), listed(after, 'version'));
      const what = differs('hash') ? 'has other bytes' : differs('address') && 'has another address';
      return what ? `${role}: ${name} ${listed(after, 'version')} ${what}` : [];
    });
  });
}

function byName({ installs }: Section, role: string): Map<string, LockedPackage[]> {
  const groups = new Map<string, LockedPackage[]>();
  for (const one of installs.get(role)?.packages.values() ?? [])
    groups.set(one.name, [...(groups.get(one.name) ?? []), one]);
  return groups;
}

function listed(
  packages: readonly LockedPackage[] | undefined,
  key: 'version' | 'hash' | 'address',
): string | undefined {
  return packages && [...new Set(packages.map((one) => one[key]))].sort().join(', ');
}

function change(name: string, before: string | undefined, after: string | undefined): string[] {
  if (before === after) return [];
  return [
    before && after ? `${name} ${before} → ${after}` : `${name} ${before ?? after} ${after ? 'added' : 'removed'}`,
  ];
}

function namesIn(...collections: { keys(): Iterable<string> }[]): string[] {
  return [...new Set(collections.flatMap((one) => [...one.keys()]))].sort();
}
