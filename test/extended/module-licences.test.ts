import { expect, test } from 'vitest';
import { run } from '../../cli/system/run.ts';
import { judge } from '../harness/formats.ts';
import { dockerImage } from '../harness/images.ts';
import { docker, metadata, project } from '../harness/index.ts';
import { readSbom } from '../harness/sboms.ts';
import { toolchainsImage, withToolchains } from '../harness/toolchains.ts';

const RECIPE = `${metadata}
sources:
  src: {context: {}, excludes: [recipe.yml], generate: [{subpath: go, gomod: {}}, {subpath: rust, cargohome: {}}, {subpath: node, nodemod: {}}]}
dependencies: {build: {golang-1.19-go: , cargo-web: , npm: }}
build:
  steps:
    - {uses: cargo, dir: src/rust}
    - command: |
        (cd src/go && CGO_ENABLED=0 go build -o "$DESTDIR/usr/bin/fetched" .)
        (cd src/path && GO111MODULE=off GOPATH=/usr/share/gocode CGO_ENABLED=0 go build -trimpath -o "$DESTDIR/usr/bin/debians" .)
        (cd src/registry && cargo build --release && install -s target/release/debians "$DESTDIR/usr/bin/debians-rust")
        mkdir "$DESTDIR/opt" && cp -R src/node "$DESTDIR/opt"
packages: {debians: {description: From Debian's sources, files: [/usr/bin/debians*]}}
image: {entrypoint: fetched}
`;
const crate = (name: string, more: string) =>
  `[package]\nname = "${name}"\nversion = "1.0.0"\nedition = "2021"\n${more}`;
const FILES = {
  'go/go.mod': 'module example.org/fetched\n\ngo 1.19\n\nrequire gopkg.in/yaml.v2 v2.4.0\n',
  'go/go.sum': `gopkg.in/check.v1 v0.0.0-20161208181325-20d25e280405 h1:yhCVgyC4o1eVCa2tZl7eS0r+SDo693bJlVdllGtEeKM=
gopkg.in/check.v1 v0.0.0-20161208181325-20d25e280405/go.mod h1:Co6ibVJAznAaIkqp8huTwlJQCZ016jof/cbN4VW5Yz0=
gopkg.in/yaml.v2 v2.4.0 h1:D8xgwECY7CYvx+Y2n4sBz93Jn9JRvxdiyyo8CTfuKaY=
gopkg.in/yaml.v2 v2.4.0/go.mod h1:RDklbk79AGWmwhnvt/jBztapEOGDOx6ZbXqjP6csGnQ=
`,
  'go/main.go': 'package main\nimport "gopkg.in/yaml.v2"\nfunc main() { yaml.Marshal(1) }\n',
  'path/main.go': 'package main\nimport "github.com/spf13/pflag"\nfunc main() { pflag.Parse() }\n',
  'rust/Cargo.toml': crate(
    'crates',
    `[dependencies]\nryu = "=1.0.18"\n[build-dependencies]\nautocfg = "=1.3.0"\n[target.'cfg(windows)'.dependencies]\ncfg-if = "=1.0.0"\n`,
  ),
  'rust/build.rs': 'fn main() {}\n',
  'rust/src/main.rs': 'fn main() { println!("{}", ryu::Buffer::new().format(1.5)) }\n',
  'registry/Cargo.toml': crate('debians', '[dependencies]\nitoa = "1"\n'),
  'registry/.cargo/config.toml':
    '[source.crates-io]\nreplace-with = "debian"\n[source.debian]\ndirectory = "/usr/share/cargo/registry"\n',
  'registry/src/main.rs': 'fn main() { println!("{}", itoa::Buffer::new().format(1)) }\n',
  'node/package.json': '{"dependencies": {"ms": "2.1.3"}}',
};

test('packages have the licences of real modules, which a rebuild, the SBOM and the image have too', async () => {
  const worker = dockerImage(
    'with-debians-modules',
    `FROM ${await toolchainsImage()}
    RUN apt-get update && apt-get install -y --no-install-recommends debhelper rpm golang-github-spf13-pflag-dev librust-itoa-dev`,
  );
  const [options, sources] = await Promise.all([withToolchains(worker), project({ ...FILES, 'recipe.yml': RECIPE })]);
  const contexts = { ...options.contexts, 'tinsmith-portable-worker': options.contexts['tinsmith-bookworm-worker'] };
  const build = (target: string) => docker.build(sources, { ...options, contexts, target });
  const [deb, rpm, sbom] = [await build('bookworm/deb'), await build('portable/rpm'), await build('bookworm/sbom')];
  await run(['chmod', '-R', 'a+rX', deb.out, rpm.out]);
  const commands = `cd "$(mktemp -d)"; export HOME=$PWD
    debs() { for one in "$1"/sample_*.deb "$1"/sample-debians_*.deb; do
      dpkg-deb -f "$one" Package Built-Using Static-Built-Using
      dpkg-deb -c "$one" | tr -s ' ' | cut -d ' ' -f 1,2,6- | sort
      dpkg-deb --fsys-tarfile "$one" | tar -xO --wildcards '*/third-party/copyright'
    done; }
    rpms() { for one in "$1"/RPMS/*/sample-1* "$1"/RPMS/*/sample-debians-1*; do
      rpm -qp --provides --licensefiles "$one"; rpm -qp --qf '[%{FILEDIGESTS} %{FILENAMES}\\n]' "$one" | grep third-party
    done; }`;
  const seen = await judge(
    { commands, distro: '', system: () => worker, flags: ['--user=nobody'] },
    { deb, rpm },
    `part deb; debs /deb
    part rpm; rpms /rpm
    { dpkg-source -x /deb/*.dsc tree && (cd tree && dpkg-buildpackage -b --no-sign); } >&2
    rpmbuild --rebuild --nodeps /rpm/SRPMS/*.rpm >&2
    part rebuiltDeb; debs .
    part rebuiltRpm; rpms rpmbuild`,
  );
  const [main, debians] = seen.deb.split('Package: sample-debians');
  const modulesIn = (text: string) =>
    [...text.matchAll(/^Module: \w+ (\S+).*\nLicense: (.*)/gm)].map(([, ...both]) => both.join(' '));
  const sourcesIn = (text: string) => /^Static-Built-Using: (.*)/m.exec(text)[1].replace(/ \(= \d[^)]*\)/g, '');
  const [go, rust] = ['stdlib BSD-3-Clause', 'rust-std MIT OR Apache-2.0'];
  const fetched = [
    'ryu Apache-2.0 OR BSL-1.0',
    rust,
    expect.stringMatching(/^gopkg.in\/yaml.v2 Apache-2.0 AND MIT/),
    go,
    'ms MIT',
  ];
  expect(modulesIn(main)).toEqual(fetched);
  expect(main).toMatch(/^Text \d+: NOTICE$.*Canonical Ltd/ms);
  expect(sourcesIn(main)).toBe('golang-1.19, rustc-web');
  expect(modulesIn(debians)).toEqual(['itoa MIT OR Apache-2.0', rust, 'github.com/spf13/pflag BSD-3-Clause', go]);
  expect(sourcesIn(debians)).toBe('golang-1.19, golang-github-spf13-pflag, rust-itoa, rustc-web');
  expect(seen.rpm.match(/^bundled.*/gm).slice(0, 3)).toEqual([
    'bundled(crate(ryu)) = 1.0.18',
    'bundled(golang(gopkg.in/yaml.v2)) = 2.4.0',
    'bundled(nodejs-ms) = 2.1.3',
  ]);
  expect([seen.rebuiltDeb, seen.rebuiltRpm]).toEqual([seen.deb, seen.rpm]);

  for (const file of ['sample.spdx.json', 'sample.image.spdx.json']) {
    const held = (await readSbom(`${sbom.out}/${file}`)).to('CONTAINS');
    expect(held.map(({ name, licenseDeclared }) => `${name} ${licenseDeclared}`)).toEqual(
      expect.arrayContaining(fetched),
    );
  }
});

test('an application that a bundler has merged has the licences of its modules, and not those of its tools', async () => {
  const sources = await project({
    'recipe.yml': `${metadata}sources: {src: {context: {}, path: js, generate: [nodemod: {}]}}
build: {steps: [uses: node]}
package_config: {source: false}`,
    'js/package.json': JSON.stringify({
      ...{ name: 'waiter', version: '1.0.0', bin: 'dist/cli.js', files: ['dist'] },
      scripts: { build: 'esbuild cli.js --bundle --minify --platform=node --outdir=dist' },
      devDependencies: { esbuild: '0.21.5', 'is-number': '7.0.0', ms: '2.1.3' },
    }),
    'js/cli.js': '#!/usr/bin/env node\nconsole.log(require("ms")("1s"));\n',
  });
  const built = await docker.build(sources, { ...(await withToolchains()), target: 'bookworm/deb' });
  const { said, notices } = await judge(
    { commands: '', distro: '', system: toolchainsImage },
    { built },
    'dpkg-deb -x /built/sample_*.deb /x; part said; /x/usr/bin/waiter; part notices; cat /x/usr/share/doc/sample/third-party/copyright',
  );
  expect([said, notices.match(/^Module: \w+ \S+/gm)]).toEqual(['1000', ['Module: npm ms']]);
  expect(notices).toContain('Vercel');
});
