import { fail, type Location, locate, type Setting, setting, suggest } from '../../spec/index.ts';
import type { Compilation, Options } from '../model/build.ts';

/** What decides whether and when a step runs. */
export interface Scheduled {
  readonly name?: string | undefined;
  readonly tags?: readonly string[] | undefined;
  readonly before?: string | undefined;
  readonly after?: string | undefined;
}

/** The steps that run, in order. They are placed first, so that one can hook onto a step that is skipped. */
export function schedule<T extends Scheduled>(options: Options, steps: readonly T[] = []): T[] {
  const wanted = tagsIn(options, 'TAGS');
  const skipped = tagsIn(options, 'SKIP_TAGS');
  const runs = ({ tags = [] }: T): boolean =>
    !tags.some((tag) => skipped.includes(tag)) &&
    (wanted.length === 0 || tags.length === 0 || tags.some((tag) => wanted.includes(tag)));
  return inOrder(steps).filter(runs);
}

/** A misspelt tag would run or skip the wrong steps without a word. */
export function warnOfUnknownTags({ recipe, options, host }: Compilation): void {
  for (const tag of [...tagsIn(options, 'TAGS'), ...tagsIn(options, 'SKIP_TAGS')]) {
    const known = [...new Set(tagsBelow(recipe))];
    if (!known.includes(tag))
      host.warn({ name: 'misspelt-name', message: `no step has the tag "${tag}": ${suggest(tag, known)}` });
  }
}

function tagsBelow(value: unknown): string[] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, member]) =>
    key === 'tags' && Array.isArray(member) ? member : tagsBelow(member),
  );
}

function tagsIn({ args }: Options, name: Setting): string[] {
  return setting(args, name)?.match(/[^\s,]+/g) ?? [];
}

export function inOrder<T extends Scheduled>(steps: readonly T[]): T[] {
  const anchors = steps.map((step) => anchorOf(step, steps));
  const hooked = (side: 'before' | 'after', anchor: number): number[] =>
    steps.flatMap((step, index) => (step[side] && anchors[index] === anchor ? withHooks(index) : []));
  const withHooks = (index: number): number[] => [...hooked('before', index), index, ...hooked('after', index)];
  const order = anchors.flatMap((anchor, index) => (anchor === undefined ? withHooks(index) : []));
  const lost = steps.find((_, index) => !order.includes(index));
  if (lost) fail('"before" and "after" lead in a circle from here: remove one of them', hookOf(lost));
  return order.map((index) => steps[index] as T);
}

function anchorOf(step: Scheduled, steps: readonly Scheduled[]): number | undefined {
  const name = step.before ?? step.after;
  if (name === undefined) return undefined;
  const names = steps.map((other) => other.name);
  if (!names.includes(name)) {
    const choices = names.filter((other) => other !== undefined);
    const remedy = choices.length > 0 ? suggest(name, choices) : 'give that step a "name"';
    fail(`there is no step "${name}": ${remedy}`, hookOf(step));
  }
  if (names.indexOf(name) !== names.lastIndexOf(name))
    fail(`two steps are named "${name}": rename one of them`, hookOf(step));
  return names.indexOf(name);
}

function hookOf(step: Scheduled): Location | undefined {
  return locate(step, step.before ? 'before' : 'after');
}
