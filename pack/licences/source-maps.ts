/** Reads which files a script was made from. ECMA-426 describes the format. */
import { type FileReader, readText } from '../files/file-system.ts';
import { offsetsOf } from '../files/search.ts';
import type { Path } from '../files/text.ts';
import { parseManifest, valueAt } from './manifests.ts';

const INLINE = Buffer.from('//# sourceMappingURL=data:application/json');

/** Undefined if the script has no map. `maps` are those of the build folder, as a package seldom ships one. */
export function mappedSources(files: FileReader, script: Path, maps: readonly Path[]): string[] | undefined {
  const start = [...offsetsOf(files, script, INLINE)].at(-1);
  const inline =
    start === undefined ? undefined : /^[^,]*;base64,([\w+/=]+)\s*$/.exec(`${files.read(script, start)}`)?.[1];
  const isItsMap = (map: Path): boolean => {
    const original = map.slice(0, -'.map'.length);
    return (
      files.status(original)?.size === files.status(script)?.size &&
      readText(files, original) === readText(files, script)
    );
  };
  const text = inline ? Buffer.from(inline, 'base64') : files.read(maps.find(isItsMap) ?? `${script}.map`);
  const sources = valueAt(parseManifest(text, JSON.parse), 'sources');
  return Array.isArray(sources) ? sources.map(String) : undefined;
}
