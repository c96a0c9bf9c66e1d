/** `build.toolchains`. Go is the real one; the images of the others are stand-ins. */
import { expect, test } from 'vitest';
import { judge, onWorker, rpm } from '../harness/formats.ts';
import { dockerImage, publish } from '../harness/images.ts';
import { type BuildOptions, buildkitd, docker, expectFailure, metadata, project } from '../harness/index.ts';
import { relock } from '../harness/locks.ts';
import { officialImages, rustForArm64 } from '../harness/official-images.ts';
import { retryingGoProxy } from '../harness/retries.ts';
import { authorities, toolchainsImage, withToolchains } from '../harness/toolchains.ts';

async function optionsFor(toolchains: Record<string, string>): Promise<BuildOptions> {
  return {
    target: 'bookworm/deb',
    contexts: await officialImages({ build: { toolchains } }),
    secrets: await authorities(),
    args: { TINSMITH_GOMOD_PROXY: await retryingGoProxy() },
  };
}

async function printed(out: string, script: string, image = 'debian:bookworm'): Promise<string> {
  const { status, stdout, stderr } = await docker.run(image, ['sh', '-ec', script], {
    mounts: { '/in': out },
  });
  expect(status, stderr).toBe(0);
  return stdout.trim();
}

test('Go comes from its makers, and the lock pins its release and its hash', async () => {
  const sample = await project({
    'recipe.yml': `${metadata}sources: {src: {context: {}, path: src}}\nbuild: {toolchains: {go: 1.27}, steps: [{uses: go}]}`,
    'src/go.mod': 'module example.org/sample\n\ngo 1.25\n',
    'src/main.go': 'package main\nimport "runtime"\nfunc main() { println(runtime.Version()) }\n',
  });
  const options = await optionsFor({});
  const lock = await relock(sample, options);
  expect(lock).toMatch(/^toolchain go 1\.27 linux\/amd64 1\.27\.3,h1:\S{44}$/m);
  const { out } = await docker.build(sample, options);
  expect(await printed(out, 'dpkg -i /in/sample_*.deb >&2; sample 2>&1; ! grep golang /in/*.dsc')).toBe('go1.27.3');

  await sample.write({ 'recipe.yml.lock': lock.replace(/h1:.{8}/, 'h1:AAAAAAAA') });
  expect((await docker.tryBuild(sample, options)).log).toContain('Go 1.27.3 does not have the hash in recipe.yml.lock');
});

test("the lock pins a toolchain's image by its digest", async () => {
  // A lock runs no step, so the compiler can be an empty file.
  const image = await dockerImage('no-rust', 'RUN install -D /dev/null /usr/local/rustup/toolchains/1.70/bin/rustc');
  const name = 'rust:1.70-slim';
  await docker.cli(['tag', image, name]);
  await publish(name);
  const sample = await project({
    'recipe.yml': `${metadata}build: {toolchains: {rust: "1.70"}, steps: [{command: rustc --version}]}`,
  });
  const lock = await relock(sample, { target: 'bookworm/deb' }, buildkitd);
  expect(lock).toMatch(/^image \S*rust:1\.70-slim .*sha256:[0-9a-f]{64}/m);
});

test.each([
  ['almalinux9', 'rpm'],
  ['portable', 'apk'],
])('%s/%s is built with the Go that the recipe names, and its test runs the program', async (distro, format) => {
  const sample = await project({
    'recipe.yml': `${metadata}sources: {src: {context: {}, path: src}}
build: {toolchains: {go: 1.27}, env: {CGO_ENABLED: 0}, steps: [{uses: go}]}
tests: [{name: says, steps: [{command: sample, stderr: {contains: [go1.27.3]}}]}]`,
    'src/go.mod': 'module example.org/sample\n\ngo 1.25\n',
    'src/main.go': 'package main\nimport "runtime"\nfunc main() { println(runtime.Version()) }\n',
  });
  expect((await docker.build(sample, await onWorker(distro, format, await optionsFor({})))).log).toContain('[test]');
});

test("a portable rpm brings its own Node.js, and does not require the distro's", async () => {
  const sample = await project({
    'recipe.yml': `${metadata}sources: {js: {context: {}, path: js}}
build: {toolchains: {node: 24}, steps: [{uses: node}]}
compression: zstd:1
package_config: {source: false}
tests: [{name: says, steps: [{command: waiter, stdout: {contains: [v24]}}]}]`,
    'js/package.json': JSON.stringify({ name: 'waiter', version: '1.0.0', bin: 'cli.js' }),
    'js/cli.js': '#!/usr/bin/env node\nconsole.log(process.version);\n',
  });
  const built = await docker.build(sample, await onWorker('portable', 'rpm', await optionsFor({ node: '24' })));
  const { needs } = await judge(rpm, { built }, 'part needs; rpm -qpR "$(package /built)"');
  expect(needs).toContain('libc.so.6');
  expect(needs).not.toMatch(/node|libuv|libssl/);
});

test('Rust compiles for its own platform and, with the library of another image, across', async () => {
  const sample = await project({
    'recipe.yml': `${metadata}sources: {src: {context: {}, path: src}}
build: {toolchains: {rust: 1.94}, cross: true, steps: [{uses: cargo}]}`,
    'src/Cargo.toml': '[package]\nname = "sample"\nversion = "1.0.0"\nedition = "2024"\n',
    'src/src/main.rs': 'fn main() {}\n',
  });
  const options = await optionsFor({ rust: '1.94' });
  const contexts = { ...options.contexts, ...(await rustForArm64('1.94')) };
  const { out } = await docker.build(sample, { ...options, contexts, platform: 'linux/arm64' });
  const script = 'dpkg-deb -x /in/sample_*_arm64.deb /x; grep -aoh ld-linux-aarch64 /x/usr/bin/sample';
  expect(await printed(out, script)).toBe('ld-linux-aarch64');
});

test('applications bring their own Node.js and Python, and only the modules that they run with', async () => {
  const sample = await project({
    'recipe.yml': `${metadata}sources:
  js: {context: {}, path: js, generate: [{nodemod: {dev: false}}]}
  py: {context: {}, path: py, generate: [{pip: {requirements_file: pyproject.toml}}]}
build:
  toolchains: {node: 24, python: 3.13}
  steps: [{uses: python, with: {dir: py}}, {uses: node, with: {dir: js}}]
package_config: {source: false}`,
    'js/package.json': JSON.stringify({
      ...{ name: 'waiter', version: '1.0.0', bin: 'cli.js' },
      ...{ dependencies: { ms: '2.1.3' }, devDependencies: { 'is-number': '7.0.0' } },
    }),
    'js/cli.js': '#!/usr/bin/env node\nconsole.log(process.version.slice(0, 3), require("ms")("1s"));\n',
    'py/pyproject.toml': `[build-system]\nrequires = ["hatchling>=1.27"]\nbuild-backend = "hatchling.build"
[project]\nname = "shout"\nversion = "1"\nlicense = "MIT"\ndependencies = ["idna==3.7"]\nscripts = {shout = "shout:main"}`,
    'py/shout.py':
      'import bz2, ctypes, idna, lzma, sqlite3, ssl, sys\ndef main(): print(sys.version[:4], idna.__version__)\n',
  });
  const { out } = await docker.build(sample, await optionsFor({ node: '24', python: '3.13' }));
  const script = `dpkg -i /in/sample_*.deb >&2; waiter; shout; ls /usr/lib/node_modules/waiter/node_modules
    ! dpkg-deb -f /in/sample_*.deb Depends | grep -E 'node|python'`;
  // That image has the libraries that the package depends on, and older interpreters.
  expect(await printed(out, script, await toolchainsImage())).toBe('v24 1000\n3.13 3.7\nms');
});

test("a project of Poetry's that names no backend is refused", async () => {
  const sample = await project({
    'recipe.yml': `${metadata}sources: {src: {context: {}}}\nbuild: {steps: [{uses: python}]}`,
    'pyproject.toml': '[tool.poetry]\nname = "shout"\nversion = "1"\n',
  });
  const built = await docker.tryBuild(sample, { ...(await withToolchains()), target: 'bookworm/deb' });
  await expectFailure(built, 'names no build backend', 'uses: python');
});

test('a backend that is too old is refused, and uv.lock decides the versions and the hashes', async () => {
  const options = { ...(await withToolchains()), target: 'bookworm/deb' };
  const recipe = (source: string) =>
    `${metadata}sources: {src: {context: {}, path: py${source}}}\nbuild: {steps: [{uses: python}]}`;
  const lock = (hash: string) => `version = 1\nrequires-python = ">=3.9"
[[package]]\nname = "shout"\nversion = "1"\nsource = { editable = "." }\ndependencies = [{ name = "idna" }]
[[package]]\nname = "idna"\nversion = "3.7"\nsource = { registry = "https://example.org/simple" }
wheels = [{ url = "https://example.org/idna-3.7-py3-none-any.whl", hash = "sha256:${hash}" }]\n`;
  const sample = await project({
    'recipe.yml': recipe(''),
    'py/pyproject.toml':
      '[project]\nname = "shout"\nversion = "1"\nlicense = "MIT"\nrequires-python = ">=3.9"\ndependencies = ["idna"]\nscripts = {shout = "shout:main"}',
    'py/shout.py': '',
    'py/uv.lock': lock('0'.repeat(64)),
  });
  expect((await docker.tryBuild(sample, options)).log).toContain('the project is built with setuptools>=77');

  await sample.write({ 'recipe.yml': recipe(', generate: [{pip: {requirements_file: pyproject.toml}}]') });
  expect((await docker.tryBuild(sample, options)).log).toContain('DO NOT MATCH THE HASHES');

  await sample.write({ 'py/uv.lock': lock('82fee1fc78add43492d3a1898bfa6d8a904cc97d8427f683ed8e798d07761aa0') });
  const { out } = await docker.build(sample, options);
  expect(await printed(out, "dpkg-deb -c /in/sample_*.deb | grep -o 'idna-.*-info/$'")).toBe('idna-3.7.dist-info/');
});

test('poetry.lock decides the versions, and a wheel is taken', async () => {
  const sample = await project({
    'recipe.yml': `${metadata}sources: {src: {context: {}, path: py, generate: [{pip: {requirements_file: pyproject.toml}}]}}
build: {steps: [{uses: python}]}`,
    'py/pyproject.toml': `[build-system]\nrequires = ["poetry-core"]\nbuild-backend = "poetry.core.masonry.api"
[project]\nname = "shout"\nversion = "1"\nrequires-python = ">=3.9"\ndependencies = ["idna"]\nscripts = {shout = "shout:main"}`,
    'py/shout.py': 'import idna\ndef main(): print(idna.__version__)\n',
    // It has no hash for the source archive.
    'py/poetry.lock': `[[package]]\nname = "idna"\nversion = "3.7"\ndescription = ""\noptional = false\npython-versions = ">=3.5"\ngroups = ["main"]
files = [{file = "idna-3.7-py3-none-any.whl", hash = "sha256:82fee1fc78add43492d3a1898bfa6d8a904cc97d8427f683ed8e798d07761aa0"}]
[metadata]\nlock-version = "2.1"\npython-versions = ">=3.9"
content-hash = "2a8c8b5a13d6e7b13c8ae71d5c76fd69022d64e36f6962b482964aee99d992a8"\n`,
  });
  const { out } = await docker.build(sample, { ...(await withToolchains()), target: 'bookworm/deb' });
  expect(await printed(out, 'dpkg -i /in/sample_*.deb >&2; shout', await toolchainsImage())).toBe('3.7');
});

test('a project that setuptools would call UNKNOWN is refused', async () => {
  const sample = await project({
    'recipe.yml': `${metadata}sources: {src: {context: {}, path: py}}\nbuild: {steps: [{uses: python}]}`,
    'py/setup.py': 'import setuptools\nsetuptools.setup(py_modules=[])\n',
  });
  const built = await docker.tryBuild(sample, { ...(await withToolchains()), target: 'bookworm/deb' });
  await expectFailure(built, 'setuptools found no name for the project', 'uses: python');
});
