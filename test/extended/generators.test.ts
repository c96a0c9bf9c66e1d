import { randomUUID } from 'node:crypto';
import { chmod, readdir } from 'node:fs/promises';
import { beforeAll, describe, expect, it } from 'vitest';
import { dockerImage } from '../harness/images.ts';
import {
  type Build,
  type BuildOptions,
  docker,
  example,
  expectFailure,
  filesIn,
  metadata,
  type Project,
  project,
} from '../harness/index.ts';
import { toolchainsImage, withToolchains } from '../harness/toolchains.ts';

let options: BuildOptions;
beforeAll(async () => {
  options = { ...(await withToolchains()), target: 'bookworm/deb' };
});

const downloads = (names: string[]) => names.filter((name) => /^\[\w+\] download /.test(name)).sort();

it('builds and tests the Go example', async () => {
  const { out } = await docker.build(await example('go'), options);
  expect(await readdir(out)).toContainEqual(expect.stringMatching(/^tinsmith-greet_1\.0\.0.*\.deb$/));
});

describe('a recipe with every generator', () => {
  const recipe = `${metadata}
sources:
  go:
    context: {}
    path: go
    generate:
      - subpath: cmd
        gomod:
          paths: [vendored, ../lib]
          edits:
            replace: ["github.com/spf13/pflag => github.com/spf13/pflag@v1.0.3"]
            drop: [example.org/gone]
  rust: {context: {}, path: rust, generate: [{cargohome: {}}]}
  python: {context: {}, path: python, generate: [{pip: {}}]}
  node: {context: {}, path: node, generate: [{nodemod: {paths: [app]}}]}
dependencies:
  build: {golang-1.19-go: , cargo-web: , python3-pip: , npm: }
build:
  steps:
    - command: |
        exec >report
        echo "interfaces: $(ls /sys/class/net)"
        (cd go/cmd/vendored && GOWORK=off go run -mod=vendor . && grep '=>' go.mod && ls vendor)
        (cd go/lib && go vet . && ! grep gone go.mod)
        (cd rust && cargo run --quiet)
        (cd python && python3 -m greeting && ls site-packages | grep -x idna)
        (cd node/app && node index.js && ls node_modules)
        echo "filtered: $(find "$GOMODCACHE" "$CARGO_HOME" go node -name README.md -o -iname readme.md | wc -l)"
artifacts:
  docs: {report: }
`;
  const goMod = (name: string) =>
    `module example.org/${name}\n\ngo 1.19\n\nrequire (\n\texample.org/gone v1.0.0\n\tgithub.com/spf13/pflag v1.0.5\n)\n`;
  const code = (word: string) => ({
    'go/cmd/vendored/main.go': `package main\nimport ("fmt"; "github.com/spf13/pflag")\nfunc main() { fmt.Println("go ${word}", pflag.NArg()) }\n`,
    'rust/src/main.rs': `fn main() { println!("rust ${word} {}", itoa::Buffer::new().format(1)); }\n`,
    'python/greeting.py': `import idna\nprint("python ${word}", idna.encode("ü").decode())\n`,
    'node/app/index.js': `console.log("node ${word}", require("ms")("3s"));\n`,
  });
  const report = (word: string) => `interfaces: lo
go ${word} 0
replace github.com/spf13/pflag => github.com/spf13/pflag v1.0.3
github.com
modules.txt
rust ${word} 1
python ${word} xn--tda
idna
node ${word} 3000
ms
filtered: 0
`;
  const showReport = 'dpkg-deb -x sample_*.deb root && cat root/usr/share/doc/sample/report';
  const withDebhelper = async () =>
    dockerImage(
      'rebuilding',
      `FROM ${await toolchainsImage()}\nRUN apt-get update && apt-get install -y --no-install-recommends debhelper`,
    );
  const inWorker = async ({ out }: Build, script: string, flags: string[] = []) =>
    docker.run(await withDebhelper(), ['sh', '-ec', `cd "$(mktemp -d)"; export HOME=$PWD; ${script}`], {
      mounts: { '/in': out },
      flags,
    });

  let sources: Project;
  let filtered: BuildOptions;
  let first: Build;
  beforeAll(async () => {
    sources = await project({
      'recipe.yml': recipe,
      ...code('first'),
      'go/cmd/vendored/go.mod': goMod('vendored'),
      'go/cmd/vendored/go.work': 'go 1.19\n\nuse .\n',
      'go/cmd/vendored/vendor/stale.org/old/old.go': 'package old\n',
      'go/lib/go.mod': goMod('lib'),
      'go/lib/lib.go': 'package lib\nimport _ "github.com/spf13/pflag"\n',
      'rust/Cargo.toml':
        '[package]\nname = "sample"\nversion = "1.0.0"\nedition = "2021"\n[dependencies]\nitoa = "=1.0.11"\n',
      'python/requirements.txt': '-r pinned/base.txt\n',
      // Built with flit, which the offline build must have too.
      'python/pinned/base.txt': 'idna==3.7\n',
      'node/app/package.json': '{"dependencies": {"ms": "2.1.3"}}',
      'node/app/node_modules/stale/index.js': '',
    });
    const settings = await project({ 'filter.yml': 'global_excludes: ["**/README.md", "**/readme.md"]\n' });
    filtered = {
      ...options,
      args: { ...options.args, DALEC_SOURCE_FILTER_CONFIG_PATH: 'filter.yml' },
      contexts: { ...options.contexts, 'dalec-source-options': settings },
    };
    first = await docker.build(sources, filtered);
  });

  it('builds offline with what they downloaded', async () => {
    expect(await inWorker(first, `cp /in/*.deb . && ${showReport}`)).toMatchObject({ stdout: report('first') });
  });

  it('gives a source package that a user rebuilds and cleans offline', async () => {
    await chmod(first.out, 0o755);
    const rebuild = 'dpkg-source -x /in/*.dsc tree && (cd tree && dpkg-buildpackage -b -us -uc -tc)';
    const outcome = await inWorker(first, `{ ${rebuild}; } >&2 && ${showReport}`, ['--user=nobody']);
    expect(outcome.stdout, outcome.stderr).toBe(report('first'));
  });

  it('shows the downloads and the edits in the debug targets', async () => {
    const worker = filtered.contexts?.['tinsmith-bookworm-worker'] ?? '';
    const contexts = {
      ...filtered.contexts,
      'debian:trixie': worker,
      'cargohome-worker': worker,
      'pip-worker': worker,
    };
    const show = async (target: string) =>
      filesIn((await docker.build(sources, { ...filtered, contexts, target })).out);

    const modules = Object.keys(await show('debug/gomods'));
    expect(modules).toContain('github.com/spf13/pflag@v1.0.3/flag.go');
    expect(modules.filter((path) => /README\.md|v1\.0\.5/.test(path))).toEqual([]);
    expect(Object.keys(await show('debug/cargohome'))).toContainEqual(
      expect.stringMatching(/^registry\/cache\/.*itoa-1.0.11.crate$/),
    );
    expect(Object.keys(await show('debug/pip'))).toContain('idna-3.7.tar.gz');
    expect((await show('debug/patched-sources'))['go/lib/go.mod']).toContain('=> github.com/spf13/pflag v1.0.3');
  });

  it('downloads nothing after an edit of the code, and again after one of a manifest', async () => {
    const word = randomUUID();
    await sources.write(code(word));
    const edited = await docker.build(sources, { ...filtered, expectsCache: true });
    expect(await inWorker(edited, `cp /in/*.deb . && ${showReport}`)).toMatchObject({ stdout: report(word) });
    expect(downloads(edited.ran)).toEqual([]);
    expect(downloads(edited.cached)).toHaveLength(4);
    expect(edited.ran.filter((name) => name.startsWith('copy dependencies'))).toEqual([]);
    expect(edited.log).not.toContain('go: downloading');

    await sources.write({ 'node/app/package.json': `{"description": "${word}", "dependencies": {"ms": "2.1.2"}}` });
    const bumped = await docker.build(sources, { ...filtered, target: 'bookworm/dsc', expectsCache: true });
    expect(downloads(bumped.ran)).toEqual(['[node] download npm packages']);
  });
});

it('gives pip and npm the whole source where a project needs it, and installs the project', async () => {
  const sources = await project({
    'recipe.yml': `${metadata}
sources:
  src:
    context: {}
    path: src
    generate:
      - nodemod:
      - pip: {requirements_file: deps/all.txt}
build:
  steps:
    - command: |
        cd /
        echo "found $(cat /build/src/made) $(python3 -c 'import app, part; print(app.__file__, part.__file__)') # ${randomUUID()}"
`,
    'src/package.json': '{"scripts": {"postinstall": "cp template made"}}',
    'src/template': 'by-script',
    'src/deps/all.txt': './part\n',
    'src/part/setup.py': 'from setuptools import setup\nsetup(name="part", py_modules=["part"])\n',
    'src/part/part.py': '',
    'src/setup.py': 'from setuptools import setup\nsetup(name="app", py_modules=["app"])\n',
    'src/app.py': '',
  });
  const { log } = await docker.build(sources, options);
  expect(log).toContain('found by-script /build/src/site-packages/app.py /build/src/deps/site-packages/part.py');
});

it("keeps what an install script writes over a source's file, and the source's own manifests", async () => {
  const manifest = '{"scripts": {"postinstall": "echo fresh >lib/made.js"}}';
  const sources = await project({
    'recipe.yml': `${metadata}sources: {src: {context: {}, path: app, generate: [nodemod: {}]}}
build: {steps: [{dir: src, command: 'echo "found $(cat lib/*.js package-lock.json | xargs)" | tee ../found'}]}
dependencies: {build: [npm]}
artifacts: {opt: {found: }}
package_config: {source: false}`,
    'app/package.json': manifest,
    'app/package-lock.json': '{}',
    'app/lib/made.js': 'stale\n',
    'app/lib/own.js': `${randomUUID()}\n`,
  });
  expect((await docker.build(sources, options)).log).toMatch(/found fresh [\w-]{36} \{\}$/m);
});

it('downloads a module that go.sum does not vouch for', async () => {
  const sources = await project({
    'recipe.yml': 'sources: {src: {context: {}, generate: [{gomod: {}}]}}\ndependencies: {build: {golang-1.19-go: }}\n',
    'go.mod': 'module example.org/app\n\ngo 1.19\n\nrequire github.com/spf13/pflag v1.0.5\n',
  });
  const contexts = { 'gomod-worker': options.contexts?.['tinsmith-bookworm-worker'] ?? '' };
  const { out } = await docker.build(sources, { ...options, contexts, target: 'debug/gomods' });
  expect(await readdir(`${out}/github.com/spf13`)).toEqual(['pflag@v1.0.5']);
});

it.each([
  ['a missing tool', '- gomod: {}', /runs go, which is not installed: add golang to "dependencies.build"/],
  [
    'a missing manifest',
    '- cargohome: {paths: [lib]}',
    /there is no Cargo.toml in src\/lib: check "subpath" and "paths"/,
  ],
  ['a failure of the tool', '- nodemod: {}', /\[src\] download npm packages failed with exit code 1/],
])('names the line of %s', async (_, line, message) => {
  const sources = await project({
    'recipe.yml': `${metadata}sources:\n  src:\n    context: {}\n    generate:\n      ${line}\n`,
    'package.json': 'no JSON',
  });
  await expectFailure(await docker.tryBuild(sources, options), message, line);
});
