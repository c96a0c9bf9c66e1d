import { expect, test } from 'vitest';
import { docker, metadata, project } from '../harness/index.ts';
import { toolchainsImage, withToolchains } from '../harness/toolchains.ts';

const build = async (files: Record<string, string>) =>
  docker.build(await project(files), { ...(await withToolchains()), target: 'bookworm/deb', platform: 'linux/arm64' });

const MANIFEST = JSON.stringify({ name: 'a', version: '1.0.0', dependencies: { '@node-rs/crc32': '1.10.6' } });
const LOCKS = {
  npm: {},
  pnpm: { 'pnpm-lock.yaml': "lockfileVersion: '9.0'\n" },
  yarn: { 'yarn.lock': '' },
  berry: { 'yarn.lock': '__metadata:\n  version: 8\n' },
};

test("a cross build runs npm's native modules, and packages those of the target", {
  timeout: 20 * 60_000,
}, async () => {
  const tools = Object.keys(LOCKS);
  const { out } = await build({
    'recipe.yml': `${metadata}
sources: {src: {context: {}, excludes: [recipe.yml], generate: [nodemod: {paths: [${tools}]}]}}
build:
  cross: true
  steps:
    - command: |
        for tool in ${tools.join(' ')}; do node -e "require('./src/$tool/node_modules/@node-rs/crc32').crc32('a')"; done
        mkdir -p $DESTDIR/opt && cp -R src $DESTDIR/opt
`,
    ...Object.fromEntries(
      Object.entries(LOCKS).flatMap(([tool, lock]) =>
        Object.entries({ 'package.json': MANIFEST, ...lock }).map(([name, text]) => [`${tool}/${name}`, text]),
      ),
    ),
  });
  const script =
    'dpkg-deb -x /in/sample_*.deb /x; cd /x/opt/src; for one in */node_modules/@node-rs/*arm64-gnu/*.node; do echo ${one%%/*} $(od -An -tu1 -j18 -N1 $one); done';
  const { stdout, stderr } = await docker.run(await toolchainsImage(), ['sh', '-c', script], {
    mounts: { '/in': out },
  });
  expect(stdout.trim().split('\n'), stderr).toEqual(tools.sort().map((tool) => `${tool} 183`));
});

test("a cross build runs pip's compiled modules, and refuses to package them", { timeout: 20 * 60_000 }, async () => {
  const built = build({
    'recipe.yml': `${metadata}
sources: {src: {context: {}, excludes: [recipe.yml], generate: [pip: {}]}}
dependencies: {build: ["python3-dev:native"]}
build:
  cross: true
  steps:
    - command: python3 -c 'import markupsafe._speedups' && mkdir -p $DESTDIR/opt && cp -R src $DESTDIR/opt
`,
    'requirements.txt': 'markupsafe==2.1.5\n',
  });
  await expect(built).rejects.toThrow(/_speedups.* \(for another processor\): this module has no machine code/);
});
