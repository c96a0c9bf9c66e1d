/** Two versions that are written in different ways may sort differently between formats. docs/versions.md has the cases. */
import { comparisonsOf } from '../../pack/index.ts';
import { locate } from '../../spec/index.ts';
import type { Build } from '../model/build.ts';
import type { Format } from './format.ts';

/** Refuses a version that this format sorts below the changelog's last release, and another format above it. */
export function checkSuccession({ host, recipe }: Build, { name, versions: { spell } }: Format): void {
  const { version, changelog = [] } = recipe;
  if (!version) return;
  const spelt = spell(version);
  const last = changelog
    .toSorted((a, b) => Date.parse(b.date) - Date.parse(a.date))
    .find((entry) => entry.version && spell(entry.version) !== spelt)?.version;
  if (!last) return;
  const signs = comparisonsOf(version, last);
  if ((signs.get(spell) ?? 0) >= 0 || [...signs.values()].every((sign) => sign <= 0)) return;
  const message = `the ${name} format sorts ${version} below ${last}, the changelog's last release, so nobody would be upgraded from that: write "version" as that one is written, or raise one of its numbers`;
  // A changelog does not say which epoch that release had.
  host.warn({ name: 'older-release', message, at: locate(recipe, 'version'), onlyWarns: Boolean(recipe.epoch) });
}
