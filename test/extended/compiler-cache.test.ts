import { randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { run, tryRun } from '../../cli/system/run.ts';
import { emptyBuilder } from '../harness/buildkitd.ts';
import type { Engine } from '../harness/engine.ts';
import { dockerImage, toolImage } from '../harness/images.ts';
import {
  type BuildOptions,
  docker,
  type Files,
  judgeImage,
  metadata,
  project,
  scratchFolder,
} from '../harness/index.ts';
import { toolchainsImage } from '../harness/toolchains.ts';

const worker = await toolImage(
  'ccache',
  `FROM ${await judgeImage()}\nRUN apt-get update && apt-get install -y --no-install-recommends ccache`,
);
const on = (image: string): BuildOptions => ({ contexts: { 'tinsmith-bookworm-worker': `docker-image://${image}` } });

const sources = {
  'src/main.c':
    '#include <stdio.h>\n#include "value.h"\nint other(void);\nint main(void) { printf("%d %s", value() + other(), __DATE__); }\n',
  'src/other.c':
    '#if __has_include(<deep/er/extra.def>)\nint other(void) { return 100; }\n#else\nint other(void) { return EXTRA; }\n#endif\n',
  'src/late/value.h': 'static inline int value(void) { int one = 1; return one; }\n',
};

interface Change {
  files?: Files;
  flags?: string;
  /** Runs in the step, between two compilations. */
  between?: string;
  options?: BuildOptions;
}

async function built(cache: string, { files, flags = '-DEXTRA=0', between = ':', options }: Change = {}) {
  const recipe = `${metadata}sources: {src: {context: {}, path: src}}
build:
  caches: [ccache: ${cache}]
  steps:
    - dir: src
      command: |
        ccache() { CCACHE_DIR=/run/tinsmith/ccache "$(PATH=$PATH:/usr/lib/tinsmith which ccache)" "$@"; }
        [ ! -d /run/tinsmith/ccache ] || ccache --zero-stats
        mkdir -p early
        cc $CFLAGS ${flags} -I. -c other.c
        ${between}
        cc $CFLAGS -Iearly -Ilate -c main.c
        cc -o sample main.o other.o
        { command -v cc; readlink -f /usr/bin/cc; cc --version; } >compiler
        [ ! -d /run/tinsmith/ccache ] || ccache --print-stats | awk '/_cache_hit/ { n += $2 } END { print "hits", n }'
        echo "on the path: $(which ccache)"
    - command: 'true'
      env: {NONCE: ${randomUUID()}}
artifacts: {binaries: {src/sample: }, docs: {src/compiler: }}`;
  const context = await project({ ...sources, ...files, 'src/nonce': randomUUID(), 'recipe.yml': recipe });
  const { out, log } = await docker.build(context, { target: 'bookworm/deb', ...on(worker), ...options });
  const debs = (await readdir(out)).filter((name) => name.endsWith('.deb')).sort();
  const bytes = await Promise.all(debs.map(async (name) => (await readFile(`${out}/${name}`)).toString('base64')));
  return { bytes, log, hits: Number(/^hits (\d+)/m.exec(log)?.[1]) };
}

test('a package is the same with a warm cache as without one, whatever changed', async () => {
  const cache = `{scope: ${randomUUID()}}`;
  const first = await built(cache);
  expect(first.hits).toBe(0);
  const specs = `printf '*cc1:\\n+ -fno-inline -fstack-protector-all\\n' >/usr/lib/gcc/$(gcc -dumpmachine)/12/specs`;
  const header = (from: string, to: string) => ({ 'src/late/value.h': sources['src/late/value.h'].replace(from, to) });
  const embedding = (data: string) => ({
    ...header('static', '__asm__(".data\\n.incbin\\t\\"data\\"\\n.text"); static'),
    'src/data': data,
  });
  const changes: [string, Change, hits: number][] = [
    ['nothing', {}, 2],
    ['a header', { files: header('= 1', '= 2') }, 1],
    ['the columns of a header', { files: header('{ int', '{     int') }, 1],
    ['a flag', { flags: '-DEXTRA=5' }, 1],
    ['a header that is found first', { files: { 'src/early/value.h': '#define value() 7\n' } }, 1],
    ['a header that is asked for', { files: { 'src/deep/er/extra.def': '' } }, 1],
    ['a header that the step makes', { between: "echo '#define value() 8' >early/value.h" }, 1],
    [
      'another that it makes',
      { between: 'mkdir -p deep/er && : >deep/er/extra.def && cc $CFLAGS -DEXTRA=0 -I. -c other.c' },
      3,
    ],
    ['a file that the assembler reads', { files: embedding('one') }, 1],
    ['that file again', { files: embedding('two') }, 1],
    ['the date', { options: { args: { SOURCE_DATE_EPOCH: '1700000000' } } }, 1],
    ['the compiler', { options: on(await dockerImage('other-compiler', `FROM ${worker}\nRUN ${specs}`)) }, 0],
  ];
  for (const [name, change, hits] of changes) {
    const [warm, without] = await Promise.all([built(cache, change), built('{disabled: true}', change)]);
    expect(warm.bytes, name).toEqual(without.bytes);
    expect(warm.bytes.join() === first.bytes.join(), name).toBe(name === 'nothing');
    expect([warm.hits, without.hits], name).toEqual([hits, Number.NaN]);
  }
});

test("--no-cache takes no object from an earlier build, and the distro's worker has the cache unasked", async () => {
  const cache = `{scope: ${randomUUID()}}`;
  const options = { contexts: {} };
  expect((await built(cache, { options })).log).toContain('on the path:\n');
  expect((await built(cache, { options })).hits).toBe(2);

  const args = { BUILDKIT_CACHE_MOUNT_NS: randomUUID(), BUILDKIT_SANDBOX_HOSTNAME: randomUUID() };
  await built(cache, { options: { args } });
  expect((await built(cache, { options: { args, flags: ['--no-cache'] } })).hits).toBe(0);
});

/** Names the layers that hold objects of ccache. */
const LAYERS_OF_CCACHE = `for blob in *; do tar tf $blob 2>/dev/null | grep -Eq '^[0-9a-f]/[0-9a-f]/.*R$' && echo $blob; done; :`;

test('TINSMITH_EXPORT_CACHES carries the objects from one empty builder to the next, and no secret', async () => {
  const secret = randomUUID();
  const sample = await project({
    'src/main.c': 'int a(), b(); int main() { return a() + b(); }',
    'src/a.c': 'int a() { return 0; }',
    'src/b.c': 'int b() { return 0; }',
    'recipe.yml': `${metadata}sources: {src: {context: {}, path: src}}
build:
  steps:
    - dir: src
      command: |
        hits() { CCACHE_DIR=/run/tinsmith/ccache "$(PATH=$PATH:/usr/lib/tinsmith which ccache)" --print-stats | grep _cache_hit; }
        for file in *.c; do before=$(hits); cc -c $file; [ "$before" != "$(hits)" ] || echo compiled $file; done
        cc -o sample *.o
        [ ! -s fails ] || { cp fails /run/tinsmith/ccache/; exit 1; }
    - secrets: [{id: token}]
      command: cp /run/secrets/token /run/tinsmith/ccache/ && rev /run/secrets/token >nekot
    - command: rev nekot >/run/tinsmith/ccache/later
artifacts: {binaries: {src/sample: }}`,
  });
  const args = { TINSMITH_EXPORT_CACHES: '1' };
  const options = { ...on(worker), target: 'bookworm/deb', secrets: { token: secret } };
  let cache = '';
  const exporting = async (builder: Engine, edits: Files) => {
    await sample.write(edits);
    const flags = cache ? [`--import-cache=type=local,src=${cache}`] : [];
    cache = await scratchFolder();
    flags.push(`--export-cache=type=local,dest=${cache},mode=max,compression=uncompressed`);
    const { out, log, ran } = await builder.build(sample, { ...options, args, flags });
    expect(await tryRun(['grep', '-rlF', secret, cache])).toMatchObject({ status: 1 });
    const copies = await run(['sh', '-c', LAYERS_OF_CCACHE], { cwd: `${cache}/blobs/sha256` });
    expect(copies).toMatch(/^\w+\n$/);
    const steps = ran.filter((name) => name.includes('[step '));
    return { out, copies, steps, compiled: log.match(/(?<=^compiled ).*/gm) };
  };
  expect((await exporting(await emptyBuilder(), {})).compiled).toEqual(['a.c', 'b.c', 'main.c']);
  expect((await exporting(await emptyBuilder(), { 'src/a.c': 'int a() { return 1; }' })).compiled).toEqual(['a.c']);

  const builder = await emptyBuilder();
  await sample.write({ 'src/fails': secret });
  expect((await builder.tryBuild(sample, { ...options, args })).log).toContain('compiled main.c');
  const third = await exporting(builder, { 'src/fails': '', 'src/b.c': 'int b() { return 2; }' });
  expect(third.compiled).toEqual(['b.c']);
  expect(third.steps).toHaveLength(3);

  // With no change, no step runs, and the build exports the layer that it imported.
  expect(await exporting(await emptyBuilder(), {})).toMatchObject({ steps: [], copies: third.copies });

  // The argument changes neither the layers of an image nor the bytes of a package.
  const image = async (more: BuildOptions) => {
    const tag = await builder.image(sample, { ...options, target: 'bookworm/container', ...more });
    return (await docker.cli(['inspect', '--format={{.RootFS}} {{.Config}} {{.Created}}', tag])).stdout;
  };
  const plainImage = await image({});
  expect(plainImage).toContain('sha256:');
  expect(await image({ args })).toBe(plainImage);
  const uncached = await builder.build(sample, { ...options, flags: ['--no-cache'] });
  expect(uncached.log.match(/^compiled /gm)).toHaveLength(3);
  const sums = (out: string) => run(['sh', '-c', 'cksum *'], { cwd: out });
  expect(await sums(third.out)).toBe(await sums(uncached.out));
});

test('Rust takes its libraries from the cache unasked', async () => {
  const options = {
    target: 'bookworm/deb',
    ...on(await toolchainsImage()),
    args: { BUILDKIT_CACHE_MOUNT_NS: randomUUID() },
  };
  const manifest = (name: string) => `[package]\nname = '${name}'\nversion = '1.0.0'\n`;
  const build = async (caches: string) => {
    const context = await project({
      'src/vendor/far/Cargo.toml': manifest('far'),
      'src/vendor/far/.cargo-checksum.json': '{"files": {}}',
      'src/vendor/far/src/lib.rs': 'pub fn one() -> u8 { 1 }\n',
      'src/.cargo/config.toml': "source.crates-io.replace-with = 'near'\nsource.near.directory = 'vendor'\n",
      'src/own/Cargo.toml': `${manifest('own')}[dependencies]\nfar = '1'\n`,
      'src/own/src/lib.rs': 'pub fn two() -> u8 { far::one() * 2 }\n',
      'src/own/src/main.rs': 'fn main() { println!("{}", own::two()) }\n',
      'src/nonce': randomUUID(),
      'recipe.yml': `${metadata}sources: {src: {context: {}, path: src}}
dependencies: {build: [cargo-web]}
build:
  caches: [${caches}]
  steps:
    - command: |
        cd src/own && cargo build --release
        [ -z "$RUSTC_WRAPPER" ] || sccache --show-stats | awk '/^Cache (hits|misses)  / { print "said", $2, $3 }'
artifacts: {binaries: {src/own/target/release/own: }}`,
    });
    const { out, log } = await docker.build(context, options);
    return [log.match(/(?<=^said ).*/gm), await run(['sh', '-c', 'cat "$0"/*.deb | cksum', out])];
  };
  const [, plain] = await build('rustsccache: {disabled: true}');
  expect(await build('')).toEqual([['hits 0', 'misses 2'], plain]);
  expect(await build('')).toEqual([['hits 2', 'misses 0'], plain]);
});

test('a remembered scan of the libraries gives way when the program needs a newer symbol', async () => {
  const dependsOf = async (call: string) => {
    const recipe = `${metadata}build: {steps: [command: "echo 'int main() { return ${call}; }' | cc -w -xc -o sample -"]}
artifacts: {binaries: {sample: }}`;
    const { out } = await docker.build(await project({ 'recipe.yml': recipe }), {
      target: 'bookworm/deb',
      ...on(worker),
    });
    return run(['sh', '-c', 'dpkg-deb --field "$0"/sample_*.deb Depends', out]);
  };
  expect(await dependsOf('getpid()')).toBe('libc6 (>= 2.34)\n');
  expect(await dependsOf('getpid() + 1')).toBe('libc6 (>= 2.34)\n');
  expect(await dependsOf('arc4random()')).toBe('libc6 (>= 2.36)\n');
});
