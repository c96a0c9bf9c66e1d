import type { Tree } from './tree.ts';

/** The recipe's sources, by name and in order of name. */
export type Trees = ReadonlyMap<string, Tree>;
