// `portable/apk` with Debian's own toolchains, for programs that then run on the real Alpine.
import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { apk } from '../every-format/formats.ts';
import { registerEmulator } from '../harness/foreign.ts';
import { deb, judge } from '../harness/formats.ts';
import { docker, expectFailure, type Files, metadata, project, upstreamTarball } from '../harness/index.ts';
import { authorities } from '../harness/toolchains.ts';

const tryBuild = async (files: Files, keys: string) =>
  docker.tryBuild(await project({ ...files, 'recipe.yml': metadata + keys }), {
    target: 'portable/apk',
    secrets: await authorities(),
    args: { TINSMITH_STRICT: '1' },
  });

async function onAlpine(files: Files, keys: string, script: string): Promise<string | undefined> {
  const built = await tryBuild(files, keys);
  expect(built.ok, built.log).toBe(true);
  return (await judge(apk, { built }, `add /built; part said; ${script}`)).said;
}

const upstream = async (path: string) => ({ 'upstream.tar.gz': await readFile(await upstreamTarball(path)) });
const UPSTREAM = 'sources: {src: {context: {}, path: upstream.tar.gz, extract: true}}\n';
const OWN = 'sources: {src: {context: {}, path: src}}\n';

test('GNU hello, with Autotools', async () => {
  const files = await upstream('h/hello/hello_2.10.orig.tar.gz');
  const said = await onAlpine(files, `${UPSTREAM}build: {steps: [uses: autotools]}`, 'hello; apk info -qR sample');
  expect(said).toBe('Hello, world!\nso:libc.musl-x86_64.so.1');
});

test("cJSON, with CMake, as Alpine's three packages", async () => {
  const keys = `${UPSTREAM}split: [lib, dev]
build: {steps: [{uses: cmake, with: {args: -DENABLE_CUSTOM_COMPILER_FLAGS=off -DENABLE_CJSON_TEST=off}}]}`;
  const built = await tryBuild(await upstream('c/cjson/cjson_1.7.15.orig.tar.gz'), keys);
  expect(built.ok, built.log).toBe(true);
  const script = `cd /built; part files; ls; apk add --allow-untrusted sample-libs-1*.apk >&2; part libs; apk info -qP sample-libs
    part dev; tar -xzOf sample-dev-1*.apk .PKGINFO | grep -E '^(depend|provides)' | sort`;
  expect(await judge(apk, { built }, script)).toEqual({
    files: ['dbg', 'dev', 'libs'].map((name) => `sample-${name}-1.0.0-r1.apk`).join('\n'),
    libs: 'so:libcjson.so.1=1.7.15',
    dev: 'depend = pkgconfig\ndepend = sample-libs=1.0.0-r1\nprovides = pc:libcjson=1.7.15',
  });
});

test("Go, with cgo and the kernel's headers", async () => {
  const main = `package main
// #include <linux/limits.h>
import "C"
import ("fmt"; "os/user")
func main() { root, _ := user.LookupId("0"); fmt.Println(root.Username, C.PATH_MAX) }`;
  const files = { 'src/go.mod': 'module example.org/sample\ngo 1.19\n', 'src/main.go': main };
  expect(await onAlpine(files, `${OWN}build: {steps: [uses: go]}`, 'sample')).toBe('root 4096');
});

test('Rust, with a macro, a build script and a panic that unwinds, at the path where any build has it', async () => {
  const files = {
    'src/Cargo.toml':
      '[package]\nname = "sample"\nversion = "0.1.0"\nedition = "2021"\n[dependencies]\nanswer = { path = "answer" }\n[profile.release]\nlto = true\n',
    'src/build.rs': 'fn main() { println!("cargo:rustc-env=BUILT={}", std::env::var("TARGET").unwrap()); }',
    'src/src/main.rs': `fn main() {
      let caught = std::thread::spawn(|| panic!()).join().is_err();
      println!("{} {} {}", answer::answer!(), env!("BUILT"), caught); }`,
    'src/answer/Cargo.toml':
      '[package]\nname = "answer"\nversion = "0.1.0"\nedition = "2021"\n[lib]\nproc-macro = true\n',
    'src/answer/src/lib.rs':
      '#[proc_macro] pub fn answer(_: proc_macro::TokenStream) -> proc_macro::TokenStream { "42".parse().unwrap() }',
  };
  const keys = `${OWN}dependencies: {build: [cargo-web]}
build: {steps: [command: cd src && cargo build --release]}
artifacts: {binaries: {src/target/release/sample: }}`;
  expect(await onAlpine(files, keys, 'sample')).toBe('42 x86_64-unknown-linux-musl true');
});

test('C++, with a thread and an exception, linked dynamically and statically', async () => {
  const main = `#include <iostream>
    #include <thread>
    int main() { std::thread([] { try { std::stoi("x"); } catch (std::exception &) { std::cout << 1.5; } }).join(); }`;
  const files = {
    'src/a.cc': main,
    'src/CMakeLists.txt': `cmake_minimum_required(VERSION 3.13)\nproject(a)\nadd_executable(a a.cc)\nadd_executable(b a.cc)
      target_link_options(b PRIVATE -static)\ninstall(TARGETS a b)`,
  };
  const keys = `${OWN}dependencies: {build: [g++]}\nbuild: {steps: [uses: cmake]}`;
  expect(await onAlpine(files, keys, 'a; b; apk info -qR sample')).toBe('1.51.5so:libc.musl-x86_64.so.1');
});

test.each(['', 'g++'])(
  'C, cgo and Rust are cross-compiled for musl, and a plain cc still builds for the worker: %j',
  async (cxx) => {
    const sample = await project({
      'src/go.mod': 'module example.org/cgo\ngo 1.19\n',
      'src/main.go': 'package main\n// #include <asm/unistd.h>\nimport "C"\nfunc main() { println(C.__NR_openat) }',
      'src/c/a.c': '#include <stdio.h>\nint main(void) { return puts("ran") < 0; }',
      'src/c/b.cc': '#include <string>\nint main() { try { return std::stoi("x") + 1; } catch (...) {} }',
      'src/rust/Cargo.toml': '[package]\nname = "rust"\nversion = "0.1.0"\n',
      'src/rust/build.rs': 'fn main() {}',
      'src/rust/src/main.rs': 'fn main() { println!("{}", std::panic::catch_unwind(|| panic!()).is_err()); }',
      'src/Makefile': `all:\n\tcc -o tool c/a.c && ./tool && $(CC) -o a c/a.c && ${cxx ? '$(CXX) c/b.cc' : '$(CC) c/a.c'} -o b\ninstall:\n\tinstall -Dt $(DESTDIR)/usr/bin a b\n`,
      'recipe.yml': `${metadata}${OWN}dependencies: {build: [${cxx}]}
build: {cross: true, steps: [uses: make, uses: go, {uses: cargo, with: {dir: src/rust}}]}`,
    });
    const built = await docker.build(sample, {
      target: 'portable/apk',
      platform: 'linux/arm64',
      secrets: await authorities(),
    });
    await registerEmulator();
    const script = `dpkg --add-architecture arm64; apt-get update >&2; apt-get install -y musl:arm64 >&2
    mkdir /x; cd /x; tar -xzf /built/sample-1*.apk; usr/bin/b >&2; part said; usr/bin/a; usr/bin/cgo 2>&1; usr/bin/rust; grep ^depend .PKGINFO`;
    const { said } = await judge({ ...deb, flags: ['--network=host'] }, { built }, script);
    expect(said).toBe('ran\n56\ntrue\ndepend = so:libc.musl-aarch64.so.1');
  },
);

test('C++ and a program for glibc are each told what to do', async () => {
  const step = (command: string) => `build:\n  steps:\n    - command: "${command}"\nartifacts:\n  binaries: {a: }`;
  await expectFailure(
    await tryBuild({}, step("echo '#include <string>' | c++ -xc++ - -o a")),
    'add g++ to "dependencies.build"',
    'c++',
  );
  await expectFailure(await tryBuild({}, step('cp /bin/true a')), 'for another libc', 'binaries');
});
