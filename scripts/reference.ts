/** Writes docs/reference.md from the JSON Schema: `npm run reference`. A test fails while the page is out of date. */
import { writeFile } from 'node:fs/promises';
import { jsonSchema } from '../spec/json-schema.ts';

interface Schema {
  readonly $ref?: string;
  readonly $defs?: Record<string, Schema>;
  readonly description?: string;
  readonly deprecated?: boolean;
  readonly type?: string | string[];
  readonly enum?: string[];
  readonly pattern?: string;
  readonly minimum?: number;
  readonly items?: Schema;
  readonly anyOf?: Schema[];
  readonly oneOf?: Schema[];
  readonly required?: string[];
  readonly properties?: Record<string, Schema>;
  readonly additionalProperties?: Schema | false;
}

export function referencePage(): string {
  const root: Schema = jsonSchema();
  // Each map with fixed keys gets one section, named after its definition or else the place where it first stands.
  const sections = new Map<string, { title: string; schema: Schema }>();

  function typeOf(schema: Schema, place: string, isNested = false): string {
    const forms = [...new Set(formsOf(schema, place))];
    return isNested && forms.length > 1 ? `(${forms.join(', or ')})` : forms.join(', or ');
  }

  /** The forms that a value may have, but for text that an argument turns into one of them. */
  function formsOf(schema: Schema, place: string): string[] {
    const name = schema.$ref?.split('/').pop();
    if (name === 'fragment') return ['any part of a [recipe](#recipe)'];
    if (name) return formsOf(root.$defs?.[name] ?? {}, name);
    const alternatives = schema.anyOf?.filter(({ pattern }) => pattern !== '\\$');
    return alternatives?.flatMap((one) => formsOf(one, place)) ?? [formOf(schema, place)];
  }

  function formOf(schema: Schema, place: string): string {
    if (schema.enum) return schema.enum.flatMap((value) => (value ? `\`${value}\`` : [])).join(', ');
    if (schema.items) return `list of ${typeOf(schema.items, place, true)}`;
    if (schema.additionalProperties) return `map of ${typeOf(schema.additionalProperties, place, true)}`;
    if (!schema.properties) return scalarOf(schema);
    if (Object.keys(schema.properties).length === 0) return 'nothing';
    const key = JSON.stringify(schema.properties);
    const section = sections.get(key) ?? { title: place, schema };
    sections.set(key, section);
    return `[${section.title}](#${section.title.toLowerCase().replace(/[^\w-]/g, '')})`;
  }

  typeOf(root.$defs?.recipe ?? {}, 'recipe');
  const parts = [
    '# Recipe reference\n\nEvery key, generated from the JSON Schema by `npm run reference`. A key in bold is required.',
  ];
  // Describing a section adds those that it links to, which this loop then reaches.
  for (const { title, schema } of sections.values()) {
    const rows = Object.entries(schema.properties ?? {}).map(([key, member]) => {
      const type = member.deprecated ? '' : typeOf(member, title === 'recipe' ? key : `${title}.${key}`);
      const name = schema.required?.includes(key) ? `**\`${key}\`**` : `\`${key}\``;
      return `| ${name} | ${type} | ${member.description?.replaceAll('|', '\\|') ?? ''} |`;
    });
    const choices = schema.oneOf?.flatMap(({ required = [] }) => required.map((key) => `\`${key}\``));
    parts.push(
      `## ${title}`,
      ...(choices ? [`Exactly one of ${choices.join(', ')}.`] : []),
      ['| key | value | meaning |', '|---|---|---|', ...rows].join('\n'),
    );
  }
  return `${parts.join('\n\n')}\n`;
}

function scalarOf({ type, pattern, minimum }: Schema): string {
  if (type === undefined) return 'any value';
  if (type === 'boolean') return '`true`, `false`';
  if (type === 'integer') return 'number';
  if (pattern) return minimum === undefined ? 'date' : 'mode';
  return type.includes('string') ? 'text' : 'any value';
}

export function writeReference(): Promise<void> {
  return writeFile('docs/reference.md', referencePage());
}
