/** The file list as JSON. An entry omits what the one before it has too, which makes a large list several times shorter. */
import type { Listed } from './file-list.ts';

const REPEATED = ['package', 'kind', 'mode', 'user', 'group', 'category', 'size', 'origin', 'target'] as const;
const NO_TRAITS = Object.freeze({});

/** `folder` ends with a slash, and is omitted like the repeated fields. */
type Written = Partial<Omit<Listed, 'path'>> & { readonly folder?: string; readonly name: string };

/** In pieces, so that the whole text is never in memory. */
export function* listText(list: Iterable<Listed>): Iterable<string> {
  let last: Listed | undefined;
  let lastFolder = '';
  yield '[';
  for (const one of list) {
    const { path, capabilities, sameAs, traits } = one;
    const folder = path.slice(0, path.lastIndexOf('/') + 1);
    const hasTraits = Object.keys(traits).length > 0;
    const written: Record<string, unknown> = {
      name: path.slice(folder.length),
      capabilities,
      sameAs,
      traits: hasTraits ? traits : undefined,
    };
    if (folder !== lastFolder) written.folder = folder;
    for (const key of REPEATED) if (one[key] !== last?.[key]) written[key] = one[key];
    yield (last ? ',' : '') + JSON.stringify(written);
    last = one;
    lastFolder = folder;
  }
  yield ']';
}

/** Reads what `listText` writes. */
export function parseList(text: string): Listed[] {
  const written = JSON.parse(text) as Written[];
  // The first entry omits nothing.
  let last = written[0] as Omit<Listed, 'path'>;
  let folder = '';
  return written.map((one) => {
    folder = one.folder ?? folder;
    // V8 takes far more room for an object that is spread together.
    const entry: Listed = {
      package: one.package ?? last.package,
      path: [folder, one.name].join(''),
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
    last = entry;
    return entry;
  });
}
