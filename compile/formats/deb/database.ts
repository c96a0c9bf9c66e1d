/** dpkg's record of what is installed. */

export interface Installed {
  readonly name: string;
  /** Its paragraph of the status file. */
  readonly stanza: string;
  /** The start of the paths of its files in dpkg's folder `info`. */
  readonly info: string;
  readonly provides: readonly string[];
  /** Each relation as the names of its alternatives. */
  readonly depends: readonly (readonly string[])[];
}

export const DATABASE = '/var/lib/dpkg';

export function parseStatus(text: string): Installed[] {
  const stanzas = text.split(/\n{2,}/).filter((stanza) => stanza.trim());
  return stanzas.map((stanza) => {
    const field = (name: string): string => new RegExp(`^${name}: (.*)$`, 'm').exec(stanza)?.[1] ?? '';
    const name = field('Package');
    return {
      name,
      stanza: stanza.replace(/\n$/, ''),
      info: `${DATABASE}/info/${name}${field('Multi-Arch') === 'same' ? `:${field('Architecture')}` : ''}`,
      provides: parseRelations(field('Provides')).flat(),
      depends: parseRelations(`${field('Pre-Depends')},${field('Depends')}`),
    };
  });
}

/** A relationship field, or several on lines of their own, without versions and architectures. */
export function parseRelations(field: string): string[][] {
  return field
    .split(/[,\n]/)
    .filter((relation) => relation.trim())
    .map((relation) => relation.split('|').map((choice) => choice.trim().replace(/[ :(].*/, '')));
}

/** The packages that the relations need, directly or not. Of alternatives, the first that is installed or provided. */
export function closureOf(installed: readonly Installed[], relations: Installed['depends']): Set<Installed> {
  const providers = new Map(installed.flatMap((one) => one.provides.map((name) => [name, one.name])));
  const named = (name: string | undefined): Installed[] => installed.filter((one) => one.name === name);
  const holdersOf = (choices: readonly string[]): Installed[] =>
    choices.flatMap((name) => [named(name), named(providers.get(name))]).find(({ length }) => length > 0) ?? [];
  const kept = new Set(relations.flatMap(holdersOf));
  // A set is iterated over what is added meanwhile.
  for (const { depends } of kept) for (const holder of depends.flatMap(holdersOf)) kept.add(holder);
  return kept;
}
