import { stringify } from 'yaml';

/** Text is always quoted, and keys where YAML 1.1 would take them for something else, such as `on`. */
export function printYaml(value: object): string {
  return stringify(value, {
    version: '1.1',
    defaultStringType: 'QUOTE_DOUBLE',
    defaultKeyType: 'PLAIN',
    doubleQuotedAsJSON: true,
    lineWidth: 0,
    aliasDuplicateObjects: false,
  }).replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** JSON lets these be. YAML 1.1 refuses them, or takes them for a line break. */
const UNPRINTABLE = /[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g;

/** For Compose and Kubernetes, in which `$$` is a dollar sign. */
export function withoutVariables(text: string): string {
  return text.replaceAll('$', () => '$$');
}

/** Undefined for an empty list or map, so that its key is left out. */
export function ifAny<T extends object>(values: T): T | undefined {
  return Object.keys(values).length > 0 ? values : undefined;
}
