/**
 * Dalec exports a build step's `env` in double quotes, so specs extend `\$PATH` or name `$(pwd)` there. Such references
 * work here too. Nothing else in a value is ever run.
 */
import { type Dictionary, locate, quoteWord, referenceTo } from '../../spec/index.ts';
import type { Warning } from '../model/warnings.ts';

const REFERENCE = new RegExp(`(${[/\\\$/.source, referenceTo(), /\$\(pwd\)|`pwd`/.source].join('|')})`);

interface Exports {
  readonly plain: readonly (readonly [name: string, value: string])[];
  /** Shell text for step.sh, in which all but the references is quoted. Empty where there are none. */
  readonly exports: string;
}

/** In Dalec's order: layer after layer, each by name. The names must be a shell's. */
export function exportsOf(layers: readonly (Dictionary<string> | undefined)[]): Exports {
  const all = layers.flatMap((layer) => Object.entries(layer ?? {}).sort(([a], [b]) => (a < b ? -1 : 1)));
  const referring = new Set(all.filter(([, value]) => REFERENCE.test(value)).map(([name]) => name));
  const exports = referring.size > 0 ? all.map(([name, value]) => `export ${name}=${referringWord(value)}`) : [];
  return { plain: [...new Map(all)].filter(([name]) => !referring.has(name)), exports: exports.join('\n') };
}

/** One shell word that gives the value with its references replaced. */
function referringWord(value: string): string {
  const expanded = (reference: string): string => {
    if (reference === '\\$') return reference;
    return `"\${${/pwd[)`]$/.test(reference) ? 'PWD' : reference.replace(/[${}]/g, '')}}"`;
  };
  return value
    .split(REFERENCE)
    .map((part, index) => (index % 2 === 1 ? expanded(part) : part && quoteWord(part)))
    .join('');
}

/** A warning for each value in which Dalec's shell would do more. */
export function unexpandedIn(env: Dictionary<string> = {}): Warning[] {
  return Object.entries(env)
    .filter(([, value]) => value.split(REFERENCE).some((part, index) => index % 2 === 0 && /\$[({]|`/.test(part)))
    .map(([name]) => ({
      name: 'shell-in-env',
      message: `${name} is passed on as text, as "env" runs no shell code: to run it, export ${name} in the command`,
      at: locate(env, name),
    }));
}
