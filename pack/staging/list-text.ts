/** The file list as JSON. An entry omits what the one before it has too, which makes a large list a third as long. */
import type { Listed } from './file-list.ts';

const REPEATED = ['package', 'kind', 'mode', 'user', 'group', 'category', 'size', 'origin', 'target'] as const;
const NO_TRAITS = Object.freeze({});

/** In pieces, so that the whole text is never in memory. */
export function* listText(list: Iterable<Listed>): Iterable<string> {
  let last: Listed | undefined;
  yield '[';
  for (const one of list) {
    const { path, capabilities, sameAs, traits } = one;
    const hasTraits = Object.keys(traits).length > 0;
    const written: Record<string, unknown> = { path, capabilities, sameAs, traits: hasTraits ? traits : undefined };
    for (const key of REPEATED) if (one[key] !== last?.[key]) written[key] = one[key];
    yield (last ? ',' : '') + JSON.stringify(written);
    last = one;
  }
  yield ']';
}

/** Reads what `listText` writes. */
export function parseList(text: string): Listed[] {
  const written = JSON.parse(text) as Listed[];
  let last = written[0] as Listed;
  return written.map((one) => {
    // V8 stores a plain literal in half the room of an object that is spread together.
    last = {
      package: one.package ?? last.package,
      path: one.path,
      kind: one.kind ?? last.kind,
      mode: one.mode ?? last.mode,
      user: one.user ?? last.user,
      group: one.group ?? last.group,
      capabilities: one.capabilities,
      category: one.category ?? last.category,
      size: one.size ?? last.size,
      sameAs: one.sameAs,
      origin: one.origin ?? last.origin,
      target: one.target ?? last.target,
      traits: one.traits ?? NO_TRAITS,
    };
    return last;
  });
}
