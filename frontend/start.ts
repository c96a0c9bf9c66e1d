/**
 * The image's entry point, which starts the gateway or, given a job, the runner. Every container of a build pays for
 * this start. So the code is in chunks, of which a job loads only its own, and each has V8's bytecode beside it.
 */
import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';

type Chunk = (load: (name: string) => unknown, module: { exports: unknown }) => void;

const loaded = new Map<string, { exports: unknown }>();

function load(name: string): unknown {
  if (!name.startsWith('./')) return require(name);
  const known = loaded.get(name);
  if (known) return known.exports;
  const module = { exports: {} };
  loaded.set(name, module);
  const path = `${__dirname}/tinsmith/${name}`;
  // If V8 rejects the bytecode, it compiles the text.
  const script = new Script(readFileSync(path, 'utf8'), { cachedData: readFileSync(`${path}.v8`) });
  (script.runInThisContext() as Chunk)(load, module);
  return module.exports;
}

load(process.argv[2] ? './runner.js' : './gateway.js');
