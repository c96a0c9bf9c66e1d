import { MAX_BYTES } from './limits.ts';
import { fail, type RecipeFile } from './problem.ts';

/** Decodes a recipe as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, with any line ending. */
export function decodeFile(name: string, bytes: Uint8Array): RecipeFile {
  if (bytes.length > MAX_BYTES) {
    fail(`${name} is larger than 2 MiB: move its inline files into the build context`);
  }
  if (isUtf32(bytes)) fail(`${name} is UTF-32: save it as UTF-8`);
  const encoding = detectEncoding(bytes);
  const file = { name, text: new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n') };
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if ((error as { code?: string }).code !== 'ERR_ENCODING_INVALID_ENCODED_DATA') throw error;
    const line = file.text.slice(0, file.text.indexOf('\uFFFD')).split('\n').length;
    fail(`this line is not valid ${encoding.toUpperCase()}, perhaps a legacy code page: save the file as UTF-8`, {
      file,
      line,
      endLine: line,
    });
  }
  return file;
}

function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

/** Its first character, a byte-order mark or not, has two bytes of zero at one end. */
function isUtf32([a, b, c, d]: Uint8Array): boolean {
  return (a === 0 && b === 0) !== (c === 0 && d === 0);
}

/** What is wrong with text that looks right: web pages and word processors put such characters in place of spaces. */
export function invisibleIn(text: string): string | undefined {
  const code = /[^\S \t\n]|[\u200b\u2060]/.exec(text)?.[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  return code && `this line holds the invisible character U+${code}: remove it, or type a plain space`;
}
