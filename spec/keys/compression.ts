import { text } from '../shapes/index.ts';

/** The levels that dpkg and rpm both take, and the usual one of each method. */
const LEVELS = {
  zstd: { least: 1, usual: 3, most: 19 },
  xz: { least: 0, usual: 6, most: 9 },
  gzip: { least: 1, usual: 6, most: 9 },
  none: { least: 0, usual: 0, most: 0 },
};

export interface Compression {
  readonly method: keyof typeof LEVELS;
  readonly level: number;
}

/** Reads `xz` or `xz:9`. */
export function parseCompression(typed: string): Compression {
  const [, name = '', given] = /^([^:]*)(?::(.*))?$/s.exec(typed) ?? [];
  if (!Object.hasOwn(LEVELS, name)) throw new Error(`"${name}" is not known: choose zstd, xz, gzip or none`);
  const method = name as Compression['method'];
  const { least, usual, most } = LEVELS[method];
  if (given === undefined) return { method, level: usual };
  if (method === 'none') throw new Error('"none" has no level: remove it');
  const level = /^\d+$/.test(given) ? Number(given) : -1;
  if (level < least || level > most) throw new Error(`"${given}" is no level of ${method}: choose ${least} to ${most}`);
  return { method, level };
}

export const compression = text({ expand: 'word', check: parseCompression, allowEmpty: true });
