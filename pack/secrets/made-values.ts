/** Picks from a file's text what a script may have generated as a password. A second installation shows whether it did. */
import { isSecretName } from './names.ts';

export interface Value {
  readonly text: string;
  /** Set if it is named as a secret. Then it may have any form. */
  readonly setting?: string;
}

/** pwgen's passwords have this length. */
export const SHORTEST = 8;

/** A certificate, parameters for Diffie-Hellman and their kin. made-keys.sh has removed the private ones. */
const PEM = /-----BEGIN [^\n]*-----[\s\S]*?-----END /g;
/** `name = value`, `name: value`, `name value`, `$a['name'] = 'value'`, `define('name', 'value')` and `<name>value<`. */
const SETTING =
  /(?<![\w.-])(?=(([\w.-]+)["']?\]?(?:\s*(?:=>|[=:,>])\s*|\s+)(?:"([^"\s]+)"|'([^'\s]+)'|([^\s"'<;,()]+)(?=\s*($|[<;,#])))))/g;
const LOGIN = /:\/\/[^\s/:@]*:([^\s/@]+)@/g;
/** The names that programs use beside those that are plainly a secret's, such as dbconfig-common's `dbc_dbpass`. */
const OTHER_NAMES = /(db|require|admin|root|bind|user|sql)_?(pass|pwd?)$|(des|secret)_?key(_base)?$|^pin$/i;
/** That of a password gives nothing away: crypt(3), LDAP's scheme and its base64, PostgreSQL's, and MySQL's. */
const HASH = /\$\w+\$[^\s:"']+|\{[A-Z\d-]{3,}\}[^\s"']+|e1NTSEF9\S+|SCRAM-SHA-\S+|\*[\dA-F]{40}/g;

export function valuesIn(fileName: string, text: string): Value[] {
  const lines = text.replace(PEM, '').replace(HASH, ' ').split('\n');
  const isWhole = /^[^\s:=]+\s*$/.test(text);
  const judged = isWhole ? [`${fileName.replace(/\.txt$/, '')}=${lines[0]}`] : lines;
  return judged.flatMap((line) => [...namedIn(line), ...unnamedIn(line)]);
}

function namedIn(line: string): Value[] {
  const settings = [...line.matchAll(SETTING)].flatMap(([, setting = '', name = '', double, single, bare = '']) =>
    isSecretName(name) || OTHER_NAMES.test(name) ? { text: double ?? single ?? bare, setting } : [],
  );
  const logins = [...line.matchAll(LOGIN)].map(([setting, text = '']) => ({ text, setting }));
  return [...settings, ...logins].filter(({ text }) => /\w/.test(text));
}

const UUID = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/gi;
const TIME = /\d{4}-\d\d-\d\d|\d\d:\d\d:\d\d(\.\d+)?|20\d{6}T?\d{6}Z?|1\d{9}(\d{3})*(?!\d)/g;
/** What `md5sum` and its kin print, and the name that `mktemp` gives. */
const OF_A_FILE = /^[\da-f]{32,} [ *]\S|\/te?mp[./]\S+/g;
const PUBLIC_NAME =
  /(id|name|host|hash|sum|digest|sha\d+|md5|crc32|fingerprint|serial|version|revision|commit)$|pub|^(ssh|ecdsa)-/i;
const FIELD = /[^\s"'<>=,;()[\]]+/g;
/** A part of a path. base64 has slashes too. */
const FOLDER = /(?<=\/)[a-z]{3,}\d*(?![A-Za-z\d+])|(?<![A-Za-z\d+])[a-z]{3,}\d*(?=\/)/g;
const RUN = /[A-Za-z\d+/]{8,}/g;

/** An id, a name, a checksum and a time may differ between installations too, and are no secret. */
function unnamedIn(line: string): Value[] {
  const fields = [UUID, TIME, OF_A_FILE].reduce((rest, one) => rest.replace(one, ' - '), line).match(FIELD) ?? [];
  return fields.flatMap((field, index) => {
    const names = [fields[index - 1]?.replace(/:+$/, ''), /^([\w.-]+):./.exec(field)?.[1]];
    if (names.some((name) => PUBLIC_NAME.test(name ?? ''))) return [];
    return (field.replace(FOLDER, ' ').match(RUN) ?? []).filter(isRandom).map((text) => ({ text }));
  });
}

/** Whether it is long, and is not mostly words, as `ChangeMePlease1` and `your-secret-here` are. */
function isRandom(value: string): boolean {
  if (value.length < SHORTEST || new Set(value).size < 5 || /^\d+$/.test(value)) return false;
  if (/^[\da-f-]+$/i.test(value)) return true;
  const words = (value.match(/[A-Za-z][a-z]+|[A-Z]{3,}(?![a-z])|[_.-]/g) ?? []).filter(
    (word) => word.length === 1 || (/[aeiouy]/i.test(word) && !/[^aeiouy]{4}|q[^u]/i.test(word)),
  );
  const isOneCase = value === value.toLowerCase() || value === value.toUpperCase();
  const least = isOneCase ? value.length * 0.7 : value.replace(/\d+$/, '').length;
  // In random text, a few letters often look like a short word.
  return !words.some((word) => word.length > 3) || words.join('').length < least;
}
