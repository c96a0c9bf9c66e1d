/** `frontend.cjs FOLDER` writes what `start.ts` loads. The image's Dockerfile runs it, as bytecode fits only one Node.js. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** scripts/build.js gives these: the text of `start.ts`, and that of each chunk by its name. */
declare const START: string;
declare const CHUNKS: Record<string, string>;

const [, , folder] = process.argv;
mkdirSync(`${folder}/tinsmith`, { recursive: true });
writeFileSync(`${folder}/tinsmith.cjs`, START);
for (const [name, text] of Object.entries(CHUNKS)) {
  setFlagsFromString('--no-lazy');
  const script = new Script(text);
  // The bytecode is valid for the flags that are set when it is written.
  setFlagsFromString('--lazy');
  writeFileSync(`${folder}/tinsmith/${name}`, text);
  writeFileSync(`${folder}/tinsmith/${name}.v8`, script.createCachedData());
}
