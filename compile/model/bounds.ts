/** Version constraints and revisions, in the parts that each format spells in its own way. */
import { type Constraint, parseConstraint, type Recipe } from '../../spec/index.ts';

export interface Bound extends Constraint {
  /** Upstream's version alone. */
  readonly version: string;
  /** With its colon, or empty. */
  readonly epoch: string;
  /** In the distro's own terms. A bound without one holds for every revision. */
  readonly revision: string | undefined;
}

/** The versions whose last hyphen is upstream's: a pre-release, a date, and what `git describe` or Go makes of a commit. */
const UPSTREAM =
  /-(alpha|beta|pre|rc|dev|git|snapshot|nightly|canary)[^-]*$|^v?\d{4}-\d\d-\d\d$|-\d+-g[0-9a-f]{4,}(-dirty)?$|\d{14}-[0-9a-f]{12}$/i;

/** `own` is the recipe's version, which has no revision whatever it looks like. */
export function parseBound(text: string, own?: string): Bound {
  const { operator, version: whole } = parseConstraint(text);
  const [, epoch = '', rest = ''] = /^(\d+:)?(.*)$/.exec(whole) ?? [];
  const [, version = rest, revision] = (rest !== own && !UPSTREAM.test(rest) && /^(.*)-(.+)$/.exec(rest)) || [];
  return { operator, epoch, version, revision };
}

/** As the recipe has it. */
export function textOfBound({ epoch, version, revision }: Bound): string {
  return `${epoch}${version}${revision ? `-${revision}` : ''}`;
}

/** With its own packaging files, a recipe may give a deb's whole revision, as a backport must. */
export function exactRevisionOf({ packaging, revision = '' }: Recipe): string | undefined {
  return packaging && /\D/.test(revision) ? revision : undefined;
}
