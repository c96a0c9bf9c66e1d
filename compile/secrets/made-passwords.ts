/** A package's script may generate a password into a file. All users of the output would share that, so it is refused. */
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import type { State } from '../../llb/index.ts';
import { isSecretName, printable } from '../../pack/index.ts';
import { type Location, locate } from '../../spec/index.ts';
import type { Compilation } from '../model/build.ts';
import { MADE_WORDS } from '../model/paths.ts';
import { auditList } from './made-keys.ts';

const REMEDIES = {
  image: 'make it when a container starts instead, or replace it then and allow this file',
  system: 'remove it with a step, and have a service make one at the first boot',
  extension: 'have its service make one when it first starts',
};

/** `read` gives the files of `installed` as they are output, since a later step may have mended them. */
export function refusePasswords(
  build: Compilation,
  kind: keyof typeof REMEDIES,
  installed: State,
  dependencies: Location | undefined,
  read = (path: string) => build.host.read(installed, path),
): void {
  const { host, recipe } = build;
  auditList(build, installed, MADE_WORDS, async (list) => {
    for (const path of await withMadePasswords(list, read)) {
      const isOwn = JSON.stringify(recipe.scripts ?? {}).includes(posix.basename(path));
      const message = `${printable(path)}: a package's script generated a password here, which all who get the ${kind} would share: ${REMEDIES[kind]}`;
      host.warn({ name: 'secret-file', message, paths: [path], at: isOwn ? locate(recipe, 'scripts') : dependencies });
    }
  });
}

/** made-keys.sh has the same. */
const WORD = /[^\s"'<>=:;,@()]{6,}/g;

/**
 * The files that still have a generated password: a random value that is named as a secret, and that came from no file or
 * script of a package. made-keys.sh has found out the last, and `list` has its lines.
 */
export async function withMadePasswords(
  list: readonly string[],
  read: (path: string) => Promise<Uint8Array | undefined>,
): Promise<string[]> {
  const found: string[] = [];
  for (const path of new Set(list.map((line) => line.slice(line.indexOf(' ') + 1)))) {
    const isMade = (word: string): boolean =>
      list.includes(`${createHash('sha256').update(word).digest('hex').slice(0, 8)} ${path}`);
    const passwords = passwordsIn(posix.basename(path, '.txt'), Buffer.from((await read(path)) ?? []).toString());
    if (passwords.some((one) => isRandom(one) && one.match(WORD)?.some(isMade))) found.push(path);
  }
  return found;
}

const COMMENT = /^\s*(#|;|\/\/|\/?\*|--|<!--)/;
/** `name = value`, `name: value`, `name value`, `$a['name'] = 'value'`, `define('name', 'value')` and `<name>value<`. */
const SETTING =
  /(?<![\w.-])(?=([\w.-]+)["']?\]?(?:\s*(?:=>|[=:,>])\s*|\s+)(?:"([^"\s]+)"|'([^'\s]+)'|([^\s"'<;,()]+)(?=\s*($|[<;,#]))))/g;
const LOGIN = /:\/\/[^\s/:@]*:([^\s/@]+)@/g;
/** The names that programs use beside those that are plainly a secret's, such as dbconfig-common's `dbc_dbpass`. */
const OTHER_NAMES = /(db|require|admin|root|bind|user|sql)_?(pass|pwd?)$|(des|secret)_?key(_base)?$/i;

function passwordsIn(fileName: string, text: string): string[] {
  if (text.includes('\0')) return [];
  if (isSecretName(fileName) && /^[^\s:]+\s*$/.test(text)) return [text.trim()];
  return text
    .split('\n')
    .filter((line) => !COMMENT.test(line))
    .flatMap((line) => [
      ...[...line.matchAll(SETTING)].flatMap(([, name = '', double, single, bare]) =>
        isSecretName(name) || OTHER_NAMES.test(name) ? (double ?? single ?? bare ?? []) : [],
      ),
      ...[...line.matchAll(LOGIN)].map(([, password = '']) => password),
    ]);
}

/** A path, an address or a variable says where the password is. */
const REFERENCE = /^(\w+:)?\/(etc|usr|var|run|opt|srv|home|root|dev)\/|^\w+:\/\/|^\$\w+$|\$[{(]|\{\{|%[({]/;
/** dbconfig-common's passwords have this length. */
const SHORTEST = 12;

/** Whether it is long, and is not mostly words, as `ChangeMePlease1` and `your-secret-here` are. */
function isRandom(value: string): boolean {
  if (value.length < SHORTEST || new Set(value).size < 5 || REFERENCE.test(value)) return false;
  if (/^[\da-f-]+$/i.test(value)) return true;
  const words = (value.match(/[A-Za-z][a-z]+|[A-Z]{3,}(?![a-z])|[_.-]/g) ?? []).filter(
    (word) => word.length === 1 || (/[aeiouy]/i.test(word) && !/[^aeiouy]{4}|q[^u]/i.test(word)),
  );
  const isOneCase = value === value.toLowerCase() || value === value.toUpperCase();
  const least = isOneCase ? value.length * 0.7 : value.replace(/\d+$/, '').length;
  // In random text, a few letters often look like a short word.
  return !words.some((word) => word.length > 3) || words.join('').length < least;
}
