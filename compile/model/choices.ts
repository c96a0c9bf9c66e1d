/** A recipe's flavors and options, as `--call outline` and `tinsmith targets` show them. */
import { choicesOf, type Dictionary, type Document } from '../../spec/index.ts';
import type { Parameter } from './parameters.ts';

export function choiceParameters(document: Document, given: Dictionary<string>): Parameter[] {
  const { flavors, options } = choicesOf(document, given);
  const flavor = {
    name: 'TINSMITH_FLAVOR',
    value: flavors.find(({ on }) => on)?.name ?? '',
    description: `none, or one of ${flavors.map(({ name }) => name).join(', ')}`,
  };
  const switches = {
    name: 'TINSMITH_OPTIONS',
    value: options.map(({ name, on }) => (on ? name : `-${name}`)).join(','),
    description: options.map(({ name, description }) => (description ? `${name}: ${description}` : name)).join('; '),
  };
  return [...(flavors.length > 0 ? [flavor] : []), ...(options.length > 0 ? [switches] : [])];
}

/** To follow the table of targets. */
export function formatChoices(document: Document, given: Dictionary<string> = {}): string {
  const { flavors, options } = choicesOf(document, given);
  const table = (title: string, choices: typeof options): string => {
    const width = Math.max(...choices.map(({ name }) => name.length));
    const rows = choices.map(
      ({ name, on, description }) => `${name.padEnd(width)} ${on ? 'on ' : 'off'} ${description}`,
    );
    return rows.length > 0 ? `\n${title}\n${rows.map((row) => `${row.trimEnd()}\n`).join('')}` : '';
  };
  return (
    table('FLAVORS (--build-arg TINSMITH_FLAVOR=NAME)', flavors) +
    table('OPTIONS (--build-arg TINSMITH_OPTIONS=NAME,-NAME)', options)
  );
}
