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
 * The files that still have a generated password. That is a random value which came from no file or script of a package,
 * and which is named as a secret or is in a file that other accounts cannot read. `list` has the lines of made-keys.sh.
 */
export async function withMadePasswords(
  list: readonly string[],
  read: (path: string) => Promise<Uint8Array | undefined>,
): Promise<string[]> {
  const made = new Set(list);
  const found: string[] = [];
  for (const path of new Set(list.map((line) => line.slice(line.indexOf('/'))))) {
    const isMade = (value: string, access: 'any' | 'private'): boolean =>
      (value.match(WORD) ?? []).some((word) =>
        made.has(`${createHash('sha256').update(word).digest('hex').slice(0, 8)} ${access} ${path}`),
      );
    const isPassword = (setting: Setting): boolean =>
      isRandom(setting.value) &&
      ((isNamedAsSecret(setting) && isMade(setting.value, 'any')) ||
        (mayBeSecret(setting) && isMade(setting.value, 'private')));
    const text = Buffer.from((await read(path)) ?? []).toString();
    if (settingsIn(posix.basename(path, '.txt'), text).some(isPassword)) found.push(path);
  }
  return found;
}

interface Setting {
  readonly name: string;
  readonly value: string;
  /** The value is the whole file, and has its name. */
  readonly isWhole?: boolean;
}

const COMMENT = /^\s*(#|;|\/\/|\/?\*|--|<!--)/;
/** `name = value`, `name: value`, `name value`, `$a['name'] = 'value'`, `define('name', 'value')` and `<name>value<`. */
const SETTING =
  /(?<![\w.-])(?=([\w.-]+)["']?\]?(?:\s*(?:=>|[=:,>])\s*|\s+)(?:"([^"\s]+)"|'([^'\s]+)'|([^\s"'<;,()]+)(?=\s*($|[<;,#]))))/g;
const LOGIN = /:\/\/[^\s/:@]*:([^\s/@]+)@/g;

function settingsIn(fileName: string, text: string): Setting[] {
  if (text.includes('\0')) return [];
  const whole = /^[^\s:]+\s*$/.test(text) ? [{ name: fileName, value: text.trim(), isWhole: true }] : [];
  const lines = text.split('\n').filter((line) => !COMMENT.test(line));
  return [
    ...whole,
    ...lines.flatMap((line) => [
      ...[...line.matchAll(SETTING)].map(([, name = '', double, single, bare = '']) => ({
        name,
        value: double ?? single ?? bare,
      })),
      ...[...line.matchAll(LOGIN)].map(([, value = '']) => ({ name: 'password', value })),
    ]),
  ];
}

/** The names that programs use beside those that are plainly a secret's, such as dbconfig-common's `dbc_dbpass`. */
const OTHER_NAMES = /(db|require|admin|root|bind|user|sql)_?(pass|pwd?)$|(des|secret)_?key(_base)?$/i;

function isNamedAsSecret({ name }: Setting): boolean {
  return isSecretName(name) || OTHER_NAMES.test(name);
}

const PUBLIC_NAMES =
  /(id|name|host|hash|sum|digest|sha\d+|md5|fingerprint|serial|version|revision|commit)$|pub|^(ssh|ecdsa)-|^\d+$/i;
/** A UUID, a time, a number, and a value with a word in it, such as a path. */
const PUBLIC_VALUES = /^[\da-fA-F]{8}(-[\da-fA-F]{4}){3}-|^\d{8}T?\d{6}Z?$|^[\d-]+$|(^|[/_-])[a-z]{3,}[/_-]/;

/** A private file also has ids and checksums, and its script has not said which value it hides. */
function mayBeSecret({ name, value, isWhole }: Setting): boolean {
  const isToken = /^[\w+/-]+=*$/.test(value) && (isWhole ? /[^\W_]{8}/ : /[A-Za-z\d+/]{12}/).test(value);
  return isToken && !PUBLIC_NAMES.test(name) && !PUBLIC_VALUES.test(value);
}

/** A path, an address or a variable says where the password is. */
const REFERENCE = /^(\w+:)?\/(etc|usr|var|run|opt|srv|home|root|dev)\/|^\w+:\/\/|^\$\w+$|\$[{(]|\{\{|%[({]/;
/** pwgen's passwords have the first length, and dbconfig-common's the second. */
const [SHORTEST, LONG] = [8, 12];

/** Whether it is long, and is not mostly words, as `ChangeMePlease1` and `your-secret-here` are. */
function isRandom(value: string): boolean {
  if (value.length < SHORTEST || new Set(value).size < 5 || REFERENCE.test(value)) return false;
  if (/^[\da-f-]+$/i.test(value)) return true;
  const words = (value.match(/[A-Za-z][a-z]+|[A-Z]{3,}(?![a-z])|[_.-]/g) ?? []).filter(
    (word) => word.length === 1 || (/[aeiouy]/i.test(word) && !/[^aeiouy]{4}|q[^u]/i.test(word)),
  );
  const isOneCase = value === value.toLowerCase() || value === value.toUpperCase();
  const share = value.length < LONG ? 0.5 : 0.7;
  const least = isOneCase ? value.length * share : value.replace(/\d+$/, '').length;
  // In random text, a few letters often look like a short word.
  return !words.some((word) => word.length > 3) || words.join('').length < least;
}
