// Judged by SPDX's own validator, and by what syft and trivy find by themselves. All three come from conda-forge.
import { randomUUID } from 'node:crypto';
import { readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cachedFolder } from '../../cli/cache.ts';
import { run } from '../../cli/system/run.ts';
import { smallProjects } from '../fixtures/small-projects.ts';
import { buildSystemsImage } from '../harness/build-systems.ts';
import { registryAddress } from '../harness/daemons.ts';
import { formats, onWorker } from '../harness/formats.ts';
import {
  type BuildOptions,
  docker,
  example,
  filesIn,
  metadata,
  type Project,
  project,
  scratchFolder,
  uncached,
} from '../harness/index.ts';
import { attestedSboms, readSbom } from '../harness/sboms.ts';
import { authorities, toolchainsImage, withToolchains } from '../harness/toolchains.ts';

// The validator does not start on Python 3.15.
const packages = ['syft', 'trivy', 'spdx-tools', 'python=3.12'];
const judges = await cachedFolder('downloads/sbom-judges', async (folder) => {
  await run(['micromamba', 'create', '-qy', '-p', `${folder}/env`, '-c', 'conda-forge', ...packages]);
});
const env = { SYFT_CHECK_FOR_APP_UPDATE: 'false', TRIVY_CACHE_DIR: await scratchFolder('trivy') };
const judge = (name: string, ...args: string[]) => run([join(judges, 'env/bin', name), ...args], { env });
const validate = (path: string) => judge('python', '-m', 'spdx_tools.spdx.clitools.pyspdxtools', '-i', path);

async function bySyft(...source: string[]): Promise<string[]> {
  const { artifacts } = JSON.parse(await judge('syft', ...source, '-q', '-o', 'syft-json'));
  // Its guess at a program that no package describes is no package.
  return artifacts
    .filter(({ type }) => type !== 'binary')
    .map(({ type, name, version }) => `${type} ${name} ${version.replace('UNKNOWN', '')}`);
}

async function byTrivy(...source: string[]): Promise<string[]> {
  const flags = ['-q', '--offline-scan', '--skip-version-check', '--disable-telemetry', '--format=cyclonedx'];
  // It names Java's archives by a database that it would have to download.
  const more = source[0] === 'image' ? ['--skip-java-db-update', '--skip-files=**/*.jar'] : [];
  const { components } = JSON.parse(await judge('trivy', ...source, ...flags, ...more));
  return components.flatMap(({ purl, group, name, version }) =>
    purl ? `${purl.split('/')[0]} ${group} ${name} ${version}` : [],
  );
}

/** Pushes the image, and holds its attested SBOM against what the scanners find in it. Returns the package URLs. */
async function checkImage(sample: Project, options: BuildOptions): Promise<string[]> {
  const [name, folder] = [`attested/${randomUUID()}`, await scratchFolder('sbom')];
  const [archive, path] = [`${folder}/image.tar`, `${folder}/image.spdx.json`];
  const pushed = `${await registryAddress()}/${name}:1`;
  const script = 'docker tag "$0" "$1"; docker push -q "$1"; docker save -o "$2" "$1"; docker rmi "$0" "$1"';
  await run(['sh', '-ec', script, await docker.image(sample, options), pushed, archive], { env: docker.env });
  await writeFile(path, JSON.stringify((await attestedSboms(name))[0]));
  await validate(path);
  for (const [found, read] of [
    [await bySyft('scan', `docker-archive:${archive}`), await bySyft('convert', path)],
    [await byTrivy('image', `--input=${archive}`), await byTrivy('sbom', path)],
  ]) {
    expect(found.length).toBeGreaterThan(1);
    expect(found.filter((one) => !read.includes(one))).toEqual([]);
  }
  return (await readSbom(path)).purls;
}

async function withSbom(name: string): Promise<Project> {
  const sample = await example(name);
  const { 'recipe.yml': recipe } = await filesIn(sample.dir);
  await sample.write({ 'recipe.yml': `${recipe}\npackage_config: {sbom: true}\n` });
  return sample;
}

test.each(formats)('the SBOMs of a $format and its image are valid, complete and the same twice', async (tested) => {
  const sample = await withSbom('hello');
  const options = await onWorker(tested.distro, 'sbom');
  const { out } = await docker.build(sample, options);
  const names = await readdir(out);
  expect(names).toEqual([expect.stringMatching(/\.image\.spdx\.json$/), expect.stringMatching(/\.spdx\.json$/)]);
  for (const name of names) await validate(join(out, name));
  const again = await docker.build(sample, uncached(options, 'write the SBOM of the image'));
  expect(await filesIn(again.out)).toEqual(await filesIn(out));
  await checkImage(sample, await onWorker(tested.distro, 'container'));
});

test("a Go program's modules are in the SBOMs of its package and its image", async () => {
  const sample = await withSbom('go');
  const options = await withToolchains();
  const pflag = expect.stringMatching(/^pkg:golang\/github.com\/spf13\/pflag@v1/);
  expect(await checkImage(sample, { ...options, target: 'bookworm/container' })).toContainEqual(pflag);
  const { out } = await docker.build(sample, { ...options, target: 'bookworm/deb' });
  await validate(`${out}/tinsmith-greet.spdx.json`);
  const { from } = await readSbom(`${out}/tinsmith-greet.spdx.json`);
  expect(from('BUILD_DEPENDENCY_OF').map((one) => one.externalRefs?.[0].referenceLocator)).toContainEqual(pflag);
});

test('the modules of cargo, pip and npm are listed, whatever the texts of the recipe hold', async () => {
  const sample = await project({
    'rust/Cargo.toml': '[package]\nname = "a"\nversion = "0.1.0"\n[dependencies]\nitoa = "=1.0.9"\n',
    'rust/src/main.rs': 'fn main() {}',
    'python/requirements.txt': 'idna==3.7\n',
    'node/package.json': '{"name": "a", "version": "1.0.0", "dependencies": {"ms": "2.1.3"}}',
    'recipe.yml': `${metadata.replace('MIT', `'Ours, "more or less" (see <COPYING>)'`)}website: see the wiki
sources:
  rust: {context: {}, path: rust, generate: [{cargohome: {}}]}
  python: {context: {}, path: python, generate: [{pip: {}}]}
  node: {context: {}, path: node, generate: [{nodemod: {}}]}
dependencies: {build: {cargo-web: , python3-pip: , npm: }}
artifacts: {data_dirs: {node: }}
`,
  });
  const { out } = await docker.build(sample, { ...(await withToolchains()), target: 'bookworm/sbom' });
  await validate(`${out}/sample.spdx.json`);
  expect((await readSbom(`${out}/sample.spdx.json`)).purls).toEqual(
    expect.arrayContaining(['pkg:cargo/itoa@1.0.9', 'pkg:pypi/idna@3.7', 'pkg:npm/ms@2.1.3']),
  );
});

test('a variant with the modules of Node, Python and Ruby, and a tool of Go', async () => {
  const sample = await project({
    'recipe.yml': `version: v4
base: debian:bookworm
package_config: {sbom: true}
variants:
  app:
    apt: {packages: [node-ms, python3-idna, ruby]}
    copies: [{from: "${await toolchainsImage()}", source: /usr/lib/go-1.19/bin/gofmt, destination: /usr/bin/gofmt}]
`,
  });
  const types = new Set((await checkImage(sample, { target: 'app' })).map((one) => one.replace(/\/.*/, '')));
  expect([...types]).toEqual(expect.arrayContaining(['pkg:deb', 'pkg:npm', 'pkg:pypi', 'pkg:gem', 'pkg:golang']));
});

const describedIn = async (path: string): Promise<string[]> => {
  await validate(path);
  return (await readSbom(path)).to('DESCRIBES').map(({ name }) => name);
};

test.each(formats)('a $format repository has an SBOM for each recipe, with each sub-package', async ({ distro }) => {
  const { out } = await docker.build(await withSbom('repository'), await onWorker(distro, 'repo'));
  expect(await describedIn(`${out}/greeter.spdx.json`)).toContain('greeter');
  expect(await describedIn(`${out}/libgreet.spdx.json`)).toContainEqual(expect.stringMatching(/^libgreet/));
  const library = await docker.build(await withSbom('library'), await onWorker(distro, 'sbom'));
  expect(await describedIn(`${library.out}/tinsmith-dice.spdx.json`)).toContainEqual(
    expect.stringMatching(/-dev(el)?$/),
  );
});

test("an archive, and a package from the recipe's own packaging files, have their files in theirs", async () => {
  const archive = await docker.build(await withSbom('hello'), await onWorker('portable', 'tar'));
  const own = await project({
    'debian/control':
      'Source: sample\nMaintainer: T <t@example.org>\n\nPackage: own\nArchitecture: all\nDescription: Own\n',
    'debian/rules': `#!/usr/bin/make -f\nclean build:\nbinary:\n\tinstall -D /dev/null debian/tmp/usr/share/own
\tmkdir debian/tmp/DEBIAN && dpkg-gencontrol && dpkg-deb --build debian/tmp ..\n`,
    'recipe.yml': `${metadata}packaging: {deb: debian}\npackage_config: {sbom: true}\n`,
  });
  const packaged = await docker.build(own, await onWorker('bookworm', 'deb'));
  for (const [path, file] of [
    [`${archive.out}/tinsmith-hello.spdx.json`, /bin\/tinsmith-hello$/],
    [`${packaged.out}/sample.spdx.json`, /^\.\/usr\/share\/own$/],
  ] as const) {
    await validate(path);
    expect((await readSbom(path)).files.map(({ fileName }) => fileName)).toContainEqual(expect.stringMatching(file));
  }
});

test.each(['maven', 'gradle'] as const)('the modules of %s are listed', async (uses) => {
  const recipe = `${metadata}sources: {src: {context: {}, excludes: [recipe.yml], generate: [{${uses}: {}}]}}
build: {steps: [{uses: ${uses}}]}
`;
  const contexts = { 'tinsmith-bookworm-worker': `docker-image://${await buildSystemsImage()}` };
  const sample = await project({ ...smallProjects[uses], 'recipe.yml': recipe });
  const { out } = await docker.build(sample, { target: 'bookworm/sbom', contexts, secrets: await authorities() });
  await validate(`${out}/sample.spdx.json`);
  expect((await readSbom(`${out}/sample.spdx.json`)).purls).toEqual(
    expect.arrayContaining(['pkg:maven/org.apache.commons/commons-lang3@3.12.0', 'pkg:maven/junit/junit@4.13.2']),
  );
});

test("an image with Java's archives", async () => {
  const recipe = `${metadata}dependencies: {runtime: {libjsoup-java: , libcommons-io-java: }}\npackage_config: {sbom: true}\n`;
  const purls = await checkImage(await project({ 'recipe.yml': recipe }), { target: 'bookworm/container' });
  expect(purls).toContainEqual(expect.stringMatching(/^pkg:maven\/org.jsoup\/jsoup@/));
});
