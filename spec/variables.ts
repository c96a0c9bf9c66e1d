/** How a shell spells a variable, for all that checks a name or looks for a reference by a shell's rules. */

const NAME = String.raw`[A-Za-z_]\w*`;

export const VARIABLE_NAME = new RegExp(`^${NAME}$`);

/** The source of an expression for `$NAME` and `${NAME}`. `modifier` is one for what may follow the name in braces. */
export function referenceTo(name = NAME, modifier = ''): string {
  return String.raw`\$(?:${name}\b|\{${name}${modifier}\})`;
}
