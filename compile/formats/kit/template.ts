/**
 * Scripts and spec files that the file list completes. A **part** is a file that parts.awk, or a format's own program,
 * writes if a package needs it. In a template, `#== PART` stands for its text, and the lines between `#<< PART…` and
 * `#>>` stay only if one of those parts exists. template.awk does that.
 */
import { lines } from '../../exec/shell.ts';
import type { Package } from '../../packages/package.ts';

export function part({ name }: Package, kind: string): string {
  return `#== ${name}.${kind}`;
}

/** Text that is there only if the package has one of these parts. */
export function ifPart({ name }: Package, kinds: readonly string[], text: string): string {
  return text && lines(`#<< ${kinds.map((kind) => `${name}.${kind}`).join(' ')}`, text, '#>>');
}

/** The text between two others, which are left out with it if it comes to nothing. */
export function enclosed(opening: string, text: string, closing = ''): string {
  if (withoutParts(text)) return lines(opening, text, closing);
  const names = new Set([...text.matchAll(/^#(?:==|<<) (.*)/gm)].flatMap(([, listed = '']) => listed.split(' ')));
  return text && lines(`#<< ${[...names].join(' ')}`, opening, text, closing, '#>>');
}

/** What a template comes to for a package that has no part. */
export function withoutParts(template: string): string {
  let depth = 0;
  const kept = template.split('\n').filter((line) => {
    depth += line.startsWith('#<< ') ? 1 : line === '#>>' ? -1 : 0;
    return depth === 0 && !/^#(== |>>$)/.test(line);
  });
  return kept.join('\n');
}
