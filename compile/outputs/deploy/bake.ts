import { type Dictionary, fail } from '../../../spec/index.ts';
import { secretArguments } from '../../secrets/arguments.ts';
import type { Image } from './processes.ts';

export interface BakeSettings {
  /** The recipe's path in the context. */
  readonly recipe: string;
  readonly args: Dictionary<string>;
}

/** In HCL, which can start with a comment. */
export function bakeFile(images: readonly Image[], { recipe, args }: BakeSettings): string {
  for (const [name] of secretArguments(args))
    fail(
      `docker-bake.hcl would hold the secret argument ${name}: give a step that needs it "secrets: [{id: ID, env: ${name}}]", and pass that secret to bake`,
    );
  const pairs = Object.entries(args).map(([name, value]) => `    ${quoted(name)} = ${quoted(value)}\n`);
  const targets = images.map(
    ({ name, target, reference }) => `
target ${quoted(name)} {
  context = "."
  dockerfile = ${quoted(recipe)}
  target = ${quoted(target)}
  tags = [${quoted(reference)}]
  output = ["type=registry"]
${pairs.length > 0 ? `  args = {\n${pairs.join('')}  }\n` : ''}}
`,
  );
  return `group "default" {\n  targets = [${images.map(({ name }) => quoted(name)).join(', ')}]\n}\n${targets.join('')}`;
}

/** `${` and `%{` start a template. As codes, those signs never do. */
function quoted(text: string): string {
  const codeOf = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `"${text.replace(/["\\]/g, '\\$&').replace(/\p{Cc}|[$%](?=[$%]*\{)/gu, codeOf)}"`;
}
