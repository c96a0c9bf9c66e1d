/** The text of a recipe for another version. What it must know of the world, it asks an `Upstream`. */

import { shownAddress } from '../../compile/sources/address.ts';
import {
  type Dictionary,
  type Document,
  type Editor,
  editorOf,
  everyChoice,
  fail,
  locate,
  type Recipe,
  readRecipe,
  recordsIn,
  type Source,
  wordPattern,
} from '../../spec/index.ts';

export type Remote = Pick<Source, 'git' | 'http'>;

export interface Upstream {
  /** The recipe as it would be with this text. */
  open(text: string): Promise<Document>;
  /** For each, the digest of the download or the commit of the ref. It fails if one is not there. */
  fetch(remotes: readonly Remote[]): Promise<string[]>;
  /** The commit of each tag. */
  tags(url: string): Promise<ReadonlyMap<string, string>>;
}

export interface Bumped {
  readonly text: string;
  /** For the user. */
  readonly lines: readonly string[];
}

const COMMIT = /^([0-9a-f]{40}|[0-9a-f]{64})$/;

export async function bumped(
  text: string,
  version: string,
  args: Dictionary<string>,
  upstream: Upstream,
): Promise<Bumped> {
  const first = await upstream.open(text);
  const choices: Dictionary<string>[] = [];
  await everyChoice(first, args, (choice) => choices.push(choice));
  const read = (document: Document, given = args): Recipe =>
    readRecipe(document, { args: given, trustEmptyArguments: true });
  const before = read(first);
  const { version: old } = before;
  if (!old || !before.name) fail('this recipe has no version of a package: bump one that has', locate(before));
  if (old === version) return { text, lines: [`the recipe is at ${version} already`] };

  const lines = new Set<string>();
  let current = text;
  /** Each round of edits sees what those before it did to the arguments. */
  async function round(change: (editor: Editor, document: Document) => Promise<void> | void): Promise<void> {
    const editor = editorOf({ name: first.file.name, text: current });
    await change(editor, await upstream.open(current));
    current = editor.text();
  }
  /** Every git and http source with what it was, under each flavor and option that has no version of its own. */
  const pairsIn = (document: Document): [was: Source, is: Source][] =>
    choices.flatMap((choice) => {
      const [olds, now] = [remotesIn(read(first, choice)), read(document, choice)];
      if (now.version !== version) return [];
      return remotesIn(now).map((is, index): [Source, Source] => [olds[index] ?? is, is]);
    });
  const set = <T extends object>(editor: Editor, owner: T, key: keyof T & string, from: string, to: string): void => {
    if (from === to) return;
    editor.replace(locate(owner, key), key, from, to);
    lines.add(`${key}: ${from} → ${to}`);
  };

  await round((editor) => {
    set(editor, before, 'version', old, version);
    if (/^\d+$/.test(before.revision ?? '')) set(editor, before, 'revision', before.revision ?? '', '1');
  });
  await round(async (editor, document) => {
    if (read(document).version !== version)
      fail('a build argument overrides this version: do not pass it', locate(before, 'version'));
    for (const [was, is] of pairsIn(document)) {
      const follow = <T extends object>(from: T | undefined, owner: T | undefined, key: keyof T & string): void => {
        const [earlier, value] = [String(from?.[key] ?? ''), String(owner?.[key] ?? '')];
        // What an argument has brought is done with.
        const rest = value === earlier ? value : value.replace(wordPattern(version), '');
        for (const [one, next] of COMMIT.test(value) ? [] : spellingsIn(earlier, old, version))
          if (owner && wordPattern(one).test(rest)) editor.replace(locate(owner, key), key, one, next);
      };
      follow(was.http, is.http, 'url');
      follow(was.git, is.git, 'commit');
      if (hasMoved(was, is) || spellingsIn(placeOf(was), old, version).length > 0) follow(was, is, 'path');
      if (is.git && COMMIT.test(is.git.commit))
        set(editor, is.git, 'commit', is.git.commit, await nextCommit(is.git, old, version, upstream));
    }
  });
  await round(async (editor, document) => {
    checkMoved(before, read(document), old);
    const pairs = pairsIn(document);
    const moved = pairs.flatMap(([was, is]) => (hasMoved(was, is) || is.http?.digests ? is : []));
    const ids = await upstream.fetch(moved);
    for (const [was, is] of pairs.filter((pair) => hasMoved(...pair)))
      lines.add(`${is.git ? 'commit' : 'url'}: ${shownAddress(placeOf(was))} → ${shownAddress(placeOf(is))}`);
    for (const [index, { git, http }] of moved.entries()) {
      const id = ids[index] ?? '';
      if (git?.checksum) set(editor, git, 'checksum', git.checksum, id.slice(0, git.checksum.length));
      if (http?.digest) set(editor, http, 'digest', hexOf(http.digest), hexOf(id));
      if (!http?.digests || http.digests[version] === id) continue;
      if (http.digests[version])
        fail(
          `the download of ${version} has the digest ${id}: find out why, and mend this line`,
          locate(http.digests, version),
        );
      editor.add(locate(http, 'digests'), 'digests', version, id);
      lines.add(`digests: ${version} is ${hexOf(id)}`);
    }
  });
  return { text: current, lines: [...lines, ...leftOver(await upstream.open(current), old, version)] };
}

function placeOf({ git, http }: Source): string {
  return http?.url ?? git?.commit ?? '';
}

/** How this text has the old version, and how the new one is then spelt: 1.2.3, 1_2_3, and beside those the series 1.2. */
function spellingsIn(text: string, old: string, version: string): [string, string][] {
  const found = (spell: (one: string) => string): [string, string][] =>
    spell(old) !== spell(version) && wordPattern(spell(old)).test(text) ? [[spell(old), spell(version)]] : [];
  const whole = [...found(String), ...found((one) => one.replaceAll('.', '_'))];
  return whole.length > 0 ? [...whole, ...found((one) => /^\d+\.\d+(?=\.)/.exec(one)?.[0] ?? one)] : [];
}

function hexOf(digest: string): string {
  return digest.replace(/^\w+:/, '');
}

function hasMoved(was: Source, is: Source): boolean {
  return was.http?.url !== is.http?.url || was.git?.url !== is.git?.url || was.git?.commit !== is.git?.commit;
}

function remotesIn(recipe: Recipe): Source[] {
  return recordsIn(recipe).filter(({ git, http }: Source) => git?.url || http?.url);
}

/** A commit that a tag of the old version has gives way to that of the same tag of the new one. Any other stays. */
async function nextCommit(
  git: NonNullable<Source['git']>,
  old: string,
  version: string,
  upstream: Upstream,
): Promise<string> {
  const tags = await upstream.tags(git.url.replace(/#.*/, ''));
  const names = [...tags]
    .filter(([, commit]) => commit === git.commit)
    .flatMap(([name]) => spellingsIn(name, old, version).map(([one, next]) => name.replace(wordPattern(one), next)));
  if (names.length === 0) return git.commit;
  return (
    names.map((name) => tags.get(name)).find(Boolean) ??
    fail(`the repository has no tag ${names.join(' or ')}: check the version`, locate(git, 'commit'))
  );
}

/** Or the old sources would be packaged under the new version. */
function checkMoved({ sources: olds = {} }: Recipe, { sources = {}, patches = {} }: Recipe, old: string): void {
  const holders = Object.entries(patches).flatMap(([name, series]) =>
    series.map(({ source }) => source).filter((source) => source !== name),
  );
  const all = Object.entries(sources).filter(([name, { inline }]) => !inline && !holders.includes(name));
  // A branch, a folder or an image may hold the new version without saying so.
  const isFixed = ({ git, http }: Source): boolean => Boolean(http ? !http.digests : /\d/.test(git?.commit ?? ''));
  const [, fixed] = all.find(([, source]) => isFixed(source)) ?? [];
  const mayDiffer = ([name, source]: [string, Source]): boolean =>
    !isFixed(source) || hasMoved(olds[name] ?? {}, source);
  if (fixed && !all.some(mayDiffer))
    fail(
      `no source would change, as none has ${old} in its address or tag: write it there, or as an argument`,
      locate(fixed),
    );
}

/** The lines that still have the old version, but for those of its history. */
function leftOver(document: Document, old: string, version: string): string[] {
  const { name, text } = document.file;
  const history = document.tree.kind === 'map' ? document.tree.entries.get('changelog')?.at : undefined;
  return text.split('\n').flatMap((line, index) => {
    const isHistory = (history && index + 1 >= history.line && index < history.endLine) || /sha\d+:|^\s*#/.test(line);
    const isLeft = !isHistory && wordPattern(old).test(line.replace(wordPattern(version), ''));
    return isLeft ? `${name}:${index + 1} still says ${old}: ${line.trim()}` : [];
  });
}
