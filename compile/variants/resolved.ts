import type { Variant } from '../../spec/index.ts';

export interface User {
  readonly as: string;
  readonly uid: number;
  readonly gid: number;
}

export interface Accounts {
  readonly lives: User & { readonly in: string };
  readonly runs: User & NonNullable<Variant['runs']>;
}

/** A variant with all that it inherits, and with the defaults and build arguments of its accounts. */
export interface Resolved extends Omit<Variant, keyof Accounts>, Accounts {
  readonly name: string;
}
