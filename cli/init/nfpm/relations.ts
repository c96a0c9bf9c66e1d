/** Reads nFPM's relations, which are in each format's own syntax. */
import { KEPT } from '../print.ts';
import type { Context } from './contents.ts';
import type { Settings } from './settings.ts';
import { withDefaults } from './variables.ts';

const BOUNDED = /^([^\s<>=|]+?)\s*(?:\(\s*([<>=]+)\s*([^\s()]+)\s*\)|([<>=]+)\s*([^\s()]+))$/;

/** A list where no name has a bound. */
export function relationsOf(settings: Settings, keys: string, { args, name: own }: Context): object | undefined {
  const { format, get, expand, isGoReleaser } = settings;
  const bounds = new Map<string, string[]>();
  for (const field of get(keys).items()) {
    const given = (isGoReleaser ? field.text() : expand(field)) ?? '';
    // An argument can stand for a bound, but not for a whole relation, which may have its own or be empty.
    const whole = given.replace(/^\$\{\w+\}$/, (variable) => withDefaults(variable, args));
    if (/^\$\{\w+\}$/.test(whole)) {
      field.remark(`left out, as ${whole} is not set: add the relation by hand`);
      continue;
    }
    if (whole !== given) field.remark(`the recipe has "${whole}" in place of ${given}: edit it there when it changes`);
    for (const text of whole.split(',').flatMap((one) => one.trim() || [])) {
      const [, name = text, ...bound] = BOUNDED.exec(text) ?? [];
      // Every package provides its own name, and apk refuses one that says so.
      if (keys === 'provides' && name === own) continue;
      if (name.includes('|') && format !== 'deb' && format !== 'rpm') {
        field.remark(`left out for ${format}, which has no alternatives: name one of them under "targets"`);
        continue;
      }
      const spelt = format === 'rpm' && name.includes('|') ? richDependency(name) : name;
      const constraint = bound.filter(Boolean).join(' ');
      bounds.set(spelt, [...(bounds.get(spelt) ?? []), ...(constraint ? [constraint] : [])]);
    }
  }
  if (bounds.size === 0) return undefined;
  if ([...bounds.values()].flat().length === 0) return [...bounds.keys()];
  return Object.fromEntries(
    [...bounds].map(([name, all]) => [name, all.length > 0 ? { version: all.length > 1 ? all : all[0] } : KEPT]),
  );
}

function richDependency(alternatives: string): string {
  const plain = alternatives.replace(/\(\s*([<>])\1?(=?)\s*([^)]*)\)/g, '$1$2 $3').replace(/\((=[^)]*)\)/g, '$1');
  return `(${plain.split(/\s*\|\s*/).join(' or ')})`;
}
