/** Reads a module's TOML or JSON, in which any key may be missing or hold something else. */
import { parse as parseToml, TomlError } from 'smol-toml';
import type { FileReader } from '../files/file-system.ts';
import type { Path } from '../files/text.ts';

/** Undefined if it is missing or malformed, as the samples of a test suite may be. */
export function readManifest(files: FileReader, path: Path): unknown {
  return parseManifest(files.read(path), /(\.toml|\/Cargo\.lock)$/.test(path) ? parseToml : JSON.parse);
}

export function parseManifest(bytes: Buffer | undefined, parse: (text: string) => unknown): unknown {
  const text = bytes?.toString().replace(/^\uFEFF/, '');
  try {
    return text && parse(text);
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof TomlError) return undefined;
    throw error;
  }
}

export function valueAt(manifest: unknown, ...keys: string[]): unknown {
  return keys.reduce((value, key) => (Object.hasOwn(Object(value), key) ? Object(value)[key] : undefined), manifest);
}

export function textAt(manifest: unknown, ...keys: string[]): string | undefined {
  const value = valueAt(manifest, ...keys);
  return (typeof value === 'string' && value.trim()) || undefined;
}
