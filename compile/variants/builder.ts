import type { Draft } from './draft.ts';

/** What one kind of builder does with its settings. */
export interface BuilderKind<Settings> {
  /** Its rule for inherited settings, where that is not `refine`. */
  merge?(base: Settings | undefined, over: Settings): Settings;
  /** Runs before the application is copied, as its owner. */
  prepare(draft: Draft, settings: Settings): Promise<Draft>;
  /** Runs after the application is copied, as the image's user. */
  finish?(draft: Draft, settings: Settings): Draft;
}
