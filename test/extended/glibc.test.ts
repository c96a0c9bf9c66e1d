// `build.glibc`, for programs that then run on the glibc of Enterprise Linux 7 and 8.
import { randomUUID } from 'node:crypto';
import { cp, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cachedFolder } from '../../cli/cache.ts';
import { run } from '../../cli/system/run.ts';
import { registerEmulator } from '../harness/foreign.ts';
import { deb, judge, onWorker, rpm } from '../harness/formats.ts';
import { docker, expectFailure, filesIn, metadata, project, upstreamTarball } from '../harness/index.ts';
import { authorities } from '../harness/toolchains.ts';
import { crateArchive, goModule } from '../harness/upstream.ts';

/** conda-forge's copy of that glibc, and a libgcc that runs on it. */
async function sysroot(release: string): Promise<{ out: string }> {
  const out = await cachedFolder(`downloads/glibc-${release}`, async (folder) => {
    const packages = [`sysroot_linux-64=${release}`, 'libgcc=14'];
    await run(['micromamba', 'create', '-qy', '-p', `${folder}/env`, '-c', 'conda-forge', ...packages]);
  });
  return { out: join(out, 'env') };
}

/** Defines `on FOLDER PROGRAM ARGUMENT...`, which runs a program that is unpacked in /x on the sysroot in that folder. */
const ON = `on() {
  root=$1/x86_64-conda-linux-gnu/sysroot libraries=$1/lib:/x/usr/lib/sample program=/x/usr/bin/$2
  shift 2
  $root/lib64/ld-linux-x86-64.so.2 --inhibit-cache --library-path $root/lib64:$root/usr/lib64:$libraries $program "$@"
}`;

const archive = (name: string) => `{context: {}, path: ${name}, extract: true}`;

test('real programs in C, C++, cgo and Rust run on glibc 2.17 and 2.28', async () => {
  const sample = await project({
    'hello.tar.gz': await readFile(await upstreamTarball('h/hello/hello_2.10.orig.tar.gz')),
    'ninja.tar.gz': await readFile(await upstreamTarball('n/ninja-build/ninja-build_1.11.1.orig.tar.gz')),
    'inih.tar.gz': await readFile(await upstreamTarball('libi/libinih/libinih_59.orig.tar.gz')),
    'hexyl.tar.gz': await readFile(await crateArchive('hexyl@0.8.0')),
    'recipe.yml': `${metadata}sources:
  hello: ${archive('hello.tar.gz')}
  ninja: ${archive('ninja.tar.gz')}
  inih: ${archive('inih.tar.gz')}
  hexyl: {context: {}, path: hexyl.tar.gz, extract: true, generate: [cargohome: {}]}
  sqlite: {context: {}, path: sqlite}
dependencies: {build: [golang-go]}
package_config: {source: false}
build:
  glibc: "2.17"
  steps:
    - {uses: autotools, with: {dir: hello}}
    - {uses: cmake, with: {dir: ninja, args: -DBUILD_TESTING=OFF}, env: {CXXFLAGS: -O0}}
    - {uses: meson, with: {dir: inih}}
    - {uses: cargo, with: {dir: hexyl}, env: {CARGO_PROFILE_RELEASE_OPT_LEVEL: 0, CARGO_PROFILE_RELEASE_LTO: off}}
    - {command: go build -o ../rows ./_example/simple, dir: sqlite, env: {CGO_CFLAGS: -O0}}
artifacts: {binaries: {rows: }}`,
  });
  await cp(await goModule('github.com/mattn/go-sqlite3@v1.14.16'), join(sample.dir, 'sqlite'), { recursive: true });
  const [built, el7, el8] = await Promise.all([
    docker.build(sample, { target: 'portable/deb', secrets: await authorities() }),
    sysroot('2.17'),
    sysroot('2.28'),
  ]);
  const script = `${ON}
    dpkg-deb -x "$(package /built)" /x; cd /tmp; part needs; dpkg-deb -f "$(package /built)" Depends
    printf 'rule make\\n  command = echo by ninja >made\\nbuild made: make\\n' >build.ninja
    for system in el7 el8; do
      part $system; on /$system hello; rm -f made; on /$system ninja --quiet; cat made
      printf A | on /$system hexyl --color=never | grep -o '41 '; on /$system rows | tail -n 1
    done`;
  const { needs, el7: onOldest, el8: onOld } = await judge(deb, { built, el7, el8 }, script);
  expect(needs).toMatch(/^libc6 \(>= 2\.1[4-7]\), libgcc-s1 \(>= 4\.2\)$/);
  expect(onOldest).toBe('Hello, world!\nby ninja\n41 \n3 baz');
  expect(onOld).toBe(onOldest);
});

const OWN = 'sources: {src: {context: {}, path: src}}\n';
/** A thread, a function of libm, and an exception that leaves a shared library. */
const THROWING = {
  'src/thrower.cc': '#include <stdexcept>\nvoid fail() { throw std::runtime_error("thrown"); }',
  'src/power.c': '#include <math.h>\ndouble power(double of) { return pow(of, 1.5); }',
  'src/main.cc': `#include <iostream>
    #include <thread>
    void fail(); extern "C" double power(double);
    int main() { std::thread([] { try { fail(); } catch (std::exception &e) { std::cout << e.what() << power(4); } }).join(); }`,
  'src/Makefile': `sample: main.o power.o thrower.o
\t$(CXX) $(LDFLAGS) -shared -o libthrower.so thrower.o
\t$(CXX) $(LDFLAGS) -o $@ main.o power.o -L. -lthrower -Wl,-rpath,/usr/lib/sample
thrower.o: CXXFLAGS += -fPIC
install:
\tinstall -Dt $(DESTDIR)/usr/bin sample
\tinstall -Dt $(DESTDIR)/usr/lib/sample libthrower.so
`,
};

test('a warm cache changes nothing, and a source package rebuilds with the Zig that it names', async () => {
  const scope = randomUUID();
  async function build(cache: string) {
    const recipe = `${metadata}${OWN}build:
  glibc: "2.17"
  optimize: [lto]
  caches: [ccache: ${cache}]
  steps:
    - command: |
        cd src; make; make install DESTDIR=$DESTDIR
        CCACHE_DIR=/run/tinsmith/ccache /usr/lib/tinsmith/ccache --print-stats | awk '/_cache_hit/ { n += $2 } END { print "hits", n }'`;
    const sample = await project({ ...THROWING, 'src/nonce': randomUUID(), 'recipe.yml': recipe });
    const built = await docker.build(sample, { target: 'portable/deb', secrets: await authorities() });
    return { ...built, deb: (await filesIn(built.out))['sample_1.0.0-1_amd64.deb'] };
  }
  const [cold, warm, without] = [
    await build(`{scope: ${scope}}`),
    await build(`{scope: ${scope}}`),
    await build('{disabled: true}'),
  ];
  expect([cold, warm].map(({ log }) => /^hits (\d+)/m.exec(log)?.[1])).toEqual(['0', '3']);
  expect([cold.deb === without.deb, warm.deb === without.deb, Boolean(without.deb)]).toEqual([true, true, true]);
  expect(cold.log).toMatch(/^sample runs on glibc 2\.1[4-7] or later$/m);

  const zig = await cachedFolder('downloads/zig-0.17.1', async (folder) => {
    await run(['python3', '-m', 'pip', 'install', '--quiet', `--target=${folder}`, 'ziglang==0.17.1']);
  });
  const script = `${ON}
    part without; ${deb.rebuild.replace('>&2', '2>&1')} | grep '^error'; rm -r /again
    PATH=$PATH:/zig/ziglang; ${deb.rebuild}
    for one in built again; do part $one; dpkg-deb -f "$(package /$one)" Depends; done
    dpkg-deb -x "$(package /again)" /x; part ran; on /el7 sample`;
  const said = await judge(deb, { built: cold, zig: { out: zig }, el7: await sysroot('2.17') }, script);
  expect(said).toEqual({
    without: expect.stringContaining('Zig 0.17.1'),
    built: said.built,
    again: said.built,
    ran: 'thrown8',
  });
});

test('C++, cgo and Rust are cross-compiled for an old glibc, and packed again as prebuilt programs', async () => {
  const sample = await project({
    ...THROWING,
    'src/go/go.mod': 'module example.org/cgo\ngo 1.19\n',
    'src/go/main.go':
      'package main\n// #include <sys/random.h>\nimport "C"\nfunc main() { println(C.getrandom(C.malloc(1), 1, 0)) }',
    'src/rust/Cargo.toml': '[package]\nname = "rust"\nversion = "0.1.0"\n',
    'src/rust/build.rs': 'fn main() {}',
    'src/rust/src/main.rs': 'fn main() { println!("{}", std::thread::spawn(|| ()).join().is_ok()); }',
    'recipe.yml': `${metadata}${OWN}dependencies: {build: [libstd-rust-web-dev]}
build: {cross: true, glibc: "2.28", steps: [uses: make, {uses: go, with: {dir: src/go}}, {uses: cargo, with: {dir: src/rust}}]}`,
  });
  const built = await docker.build(sample, {
    target: 'portable/deb',
    platform: 'linux/arm64',
    secrets: await authorities(),
  });
  await registerEmulator();
  const script = `dpkg --add-architecture arm64; apt-get update >&2; add /built
    part said; dpkg-deb -f "$(package /built)" Depends; sample; cgo 2>&1; rust`;
  const { said } = await judge({ ...deb, flags: ['--network=host'] }, { built }, script);
  expect(said).toMatch(/^libc6 \(>= 2\.2[5-8]\), libgcc-s1 \(>= 4\.2\)\nthrown81\ntrue$/);

  const prebuilt = await project({
    'recipe.yml': `${metadata}${OWN}artifacts: {binaries: {src/usr/bin/cgo: , src/usr/bin/rust: }}`,
  });
  await run(['dpkg-deb', '-x', join(built.out, 'sample_1.0.0-1_arm64.deb'), join(prebuilt.dir, 'src')]);
  const packed = async (format: string) =>
    docker.build(prebuilt, await onWorker('portable', format, { platform: 'linux/arm64' }));
  const builds = { deb: await packed('deb'), rpm: await packed('rpm'), pacman: await packed('pacman') };
  const needs = `part deb; dpkg-deb -f "$(package /deb)" Depends; part rpm; rpm -qpR /rpm/RPMS/aarch64/*
    part pacman; bsdtar -xOf /pacman/*.zst .PKGINFO`;
  const [depends, glibc] = /^libc6 \(>= ([\d.]+).*/.exec(said) ?? [];
  expect(await judge({ ...deb, distro: 'portable' }, builds, needs)).toEqual({
    deb: depends,
    rpm: expect.stringContaining(`libc.so.6(GLIBC_${glibc})(64bit)`),
    pacman: expect.stringContaining(`depend = glibc>=${glibc}`),
  });
});

test("an rpm distro's flags suit those compilers, and a file from elsewhere is refused at its line", async () => {
  const options = await onWorker('almalinux9', 'rpm', { secrets: await authorities() });
  const recipe = `${metadata}${OWN}build: {glibc: "2.17", steps: [uses: make]}\n`;
  const built = await docker.build(await project({ ...THROWING, 'recipe.yml': recipe }), options);
  const script = `part needs; rpm -qpR "$(package /built)" | grep -o 'GLIBC_[0-9.]*' | sort -V | tail -n 1`;
  expect((await judge(rpm, { built }, script)).needs).toMatch(/^GLIBC_2\.1[4-7]$/);
  const borrowing = `${recipe}artifacts:\n  binaries: {/usr/bin/true: }`;
  const refused = await docker.tryBuild(await project({ ...THROWING, 'recipe.yml': borrowing }), options);
  await expectFailure(refused, /true \(2\.34, for .*\[newer-glibc\]/, 'binaries');
});
