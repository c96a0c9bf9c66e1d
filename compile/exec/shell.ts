/** Shell text and the data files of shell programs, made from values that must stay text. */
import { quoteWord } from '../../spec/index.ts';

export function call(...words: string[]): string {
  return words.map(quoteWord).join(' ');
}

/** The parts that are not empty, each on its own line. */
export function lines(...parts: string[]): string {
  return parts.filter(Boolean).join('\n');
}

/** A file of shell functions, without the line that is there for shellcheck. */
export function body(script: string): string {
  return script.replace(/^# shellcheck .*\n/gm, '');
}

/** A file with a line for each row, and tabs between the fields. `read` takes two tabs for one, so leave none empty. */
export function table(rows: readonly (string | readonly (string | number)[])[]): string {
  return rows.map((row) => `${[row].flat().join('\t')}\n`).join('');
}
