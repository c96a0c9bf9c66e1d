// Builds dist/: the frontend bundle, the command, the LLB library with its types, and the JSON Schema.
import { execFileSync } from 'node:child_process';
import { cp, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { build, transform } from 'esbuild';
import { generateProto } from '../proto/generate.js';

await generateProto();

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  loader: { '.sh': 'text', '.awk': 'text', '.lua': 'text' },
  logLevel: 'warning',
};
// Bundled CommonJS dependencies call require() for Node's own modules.
const requireShim =
  "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);";
const esm = { ...common, format: 'esm', banner: { js: requireShim } };

/** esbuild leaves other characters in regular expressions, and a single one makes V8 read the whole text slowly. */
const inAscii = (code) =>
  code.replace(/[\u0080-\uffff]/g, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** A program, split at each `import()`. A chunk is a function, as frontend/start.ts calls it. */
async function chunksOf([name, entry]) {
  const { outputFiles } = await build({
    ...common,
    entryPoints: { [name]: entry },
    // grpc-js loads that module only for services that are switched off.
    external: ['@grpc/proto-loader'],
    // esbuild splits only ES modules, and Node.js takes bytecode only for scripts.
    format: 'esm',
    splitting: true,
    outdir: 'dist',
    write: false,
  });
  const asScript = { format: 'cjs', minify: true, supported: { 'dynamic-import': false } };
  const chunks = outputFiles.map(async ({ path, text }) => [
    basename(path),
    `((require,module)=>{"use strict";${inAscii((await transform(text, asScript)).code)}})`,
  ]);
  return Promise.all(chunks);
}

/** One file, which installs the frontend into its image. */
async function buildFrontend() {
  // Each by itself: in a chunk that both shared, the gateway would load much that only jobs use.
  const programs = { gateway: 'frontend/main.ts', runner: 'pack/runner/main.ts' };
  const [start, ...chunks] = await Promise.all([
    build({ ...common, entryPoints: ['frontend/start.ts'], write: false }),
    ...Object.entries(programs).map(chunksOf),
  ]);
  const define = {
    START: JSON.stringify(start.outputFiles[0].text),
    CHUNKS: JSON.stringify(Object.fromEntries(chunks.flat())),
  };
  await build({ ...common, entryPoints: ['frontend/install.ts'], outfile: 'dist/frontend.cjs', define });
}

await Promise.all([
  buildFrontend(),
  cp('cli/images/trim-node.cjs', 'dist/trim-node.cjs'),
  build({ ...esm, entryPoints: ['cli/main.ts'], outfile: 'dist/cli.js' }),
  build({ ...esm, entryPoints: ['llb/index.ts'], outfile: 'dist/llb.js' }),
]);

// Only the library has users who need its types.
const declarations = [
  '--declaration',
  '--emitDeclarationOnly',
  '--allowImportingTsExtensions',
  '--rootDir',
  '.',
  '--outDir',
  'dist/types',
];
if (process.argv.includes('--types')) {
  execFileSync(
    process.execPath,
    [
      // On Windows, npx and tsc are batch files, which only a shell can start.
      createRequire(import.meta.url).resolve('typescript/bin/tsc'),
      'llb/index.ts',
      '--module',
      'nodenext',
      '--target',
      'es2023',
      '--strict',
      '--skipLibCheck',
      ...declarations,
    ],
    { stdio: 'inherit' },
  );
  // The wire form is none of the user's business, and its types would need protobufjs installed.
  await writeFile('dist/types/proto/index.d.ts', 'export declare namespace llb {\n  type IOp = object;\n}\n');
}

const schema = await build({ ...esm, entryPoints: ['spec/json-schema.ts'], write: false, banner: {} });
const { jsonSchema } = await import(`data:text/javascript,${encodeURIComponent(schema.outputFiles[0].text)}`);
await writeFile('dist/schema.json', `${JSON.stringify(jsonSchema(), null, 2)}\n`);
