import { createHash, randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import { registryAddress } from './harness/daemons.ts';
import { deb, formats, judge, onWorker } from './harness/formats.ts';
import { buildkitd, commit, docker, dockers, metadata, project, serveFiles, serveGit } from './harness/index.ts';
import { relock } from './harness/locks.ts';
import { attestedSboms, readSbom } from './harness/sboms.ts';

const sha256 = (data: string | Buffer) => createHash('sha256').update(data).digest('hex');
const patch = '--- a/said\n+++ b/said\n@@ -1 +1 @@\n-old\n+new\n';
const small = `${metadata}sources: {note: {inline: {file: {contents: text}}}}
artifacts: {data_dirs: {note: }}
package_config: {sbom: true}
`;

describe.each(formats)('the SBOM of a $format', (tested) => {
  const { distro, format } = tested;

  test('has the sources, the patch, the build environment and the files, and no password', async () => {
    const upstream = await project({ said: 'old\n' });
    const id = await commit(upstream, 'v1');
    const site = (await serveFiles({ 'tree-1.0.0.tgz': 'downloaded' })).replace('//', '//ada:opensesame@');
    const sample = await project({
      'fix.patch': patch,
      'recipe.yml': `${metadata}sources:
  code: {git: {url: "${await serveGit(upstream)}", commit: v1}}
  file: {http: {url: "${site}/tree-1.0.0.tgz"}}
  fix: {context: {}, includes: [fix.patch]}
patches: {code: [{source: fix, path: fix.patch}]}
artifacts: {data_dirs: {code/said: , file: }}
package_config: {sbom: true}
`,
    });
    const built = await docker.build(sample, await onWorker(distro, format));
    const path = `${built.out}/sample.spdx.json`;
    const sbom = await readSbom(path);
    expect(await readFile(path, 'utf8')).not.toContain('opensesame');

    const [described] = sbom.to('DESCRIBES');
    const hashed = (data: string | Buffer) =>
      expect.arrayContaining([{ algorithm: 'SHA256', checksumValue: sha256(data) }]);
    expect(described.checksums).toEqual(hashed(await readFile(`${built.out}/${described.packageFileName}`)));
    expect(sbom.files).toContainEqual(
      expect.objectContaining({ fileName: './usr/share/said', checksums: hashed('new\n') }),
    );
    expect(sbom.from('PATCH_APPLIED')).toMatchObject([{ checksums: hashed(patch) }]);
    expect(sbom.to('GENERATED_FROM')).toMatchObject([
      { name: 'code', sourceInfo: expect.stringContaining(id) },
      { name: 'file', checksums: hashed('downloaded') },
      { name: 'fix', filesAnalyzed: true },
    ]);
    expect(sbom.purls).toContainEqual(expect.stringMatching(`^pkg:${format}/\\w+/sample@1.0.0-`));
    expect(sbom.purls).toContainEqual(expect.stringMatching(/^pkg:deb\/debian\/gcc-12@12\./));

    expect(sbom.purls).toContainEqual(expect.stringContaining('pkg:generic/tree@1.0.0?checksum=sha256:'));

    const alone = await docker.build(sample, await onWorker(distro, 'sbom'));
    expect(await readdir(alone.out)).toEqual(['sample.spdx.json']);
    expect(await readFile(`${alone.out}/sample.spdx.json`)).toEqual(await readFile(path));
  });
});

test("dpkg's own modules read the .buildinfo, and find its checksums right", async () => {
  const built = await docker.build(await project({ 'recipe.yml': small }), await onWorker('bookworm', 'deb'));
  const script = `cd /built; part read; perl -MDpkg::Control -MDpkg::Checksums -MDpkg::Deps -e '
    my $info = Dpkg::Control->new(type => CTRL_FILE_BUILDINFO); $info->load(shift);
    my $sums = Dpkg::Checksums->new; $sums->add_from_control($info, use_files_for_md5 => 0);
    $sums->add_from_file($_) for $sums->get_files;
    print join "\\n", $sums->get_files, grep /^dpkg /, deps_parse($info->{"Installed-Build-Depends"})->get_deps' *.buildinfo
    part dpkg; dpkg-query -W -f '\${Version}' dpkg`;
  const { read, dpkg } = await judge(deb, { built }, script);
  expect(read.split('\n')).toEqual([
    'sample_1.0.0-debian12u1.dsc',
    'sample_1.0.0-debian12u1_amd64.deb',
    `dpkg (= ${dpkg})`,
  ]);
});

test('an image is pushed with its SBOMs, and no scanner is started, also under a lock', async () => {
  const name = `attested/${randomUUID()}`;
  const flags = [`--output=type=image,push=true,name=${await registryAddress()}/${name}:1`, '--opt=attest:sbom='];
  const sample = await project({ 'recipe.yml': small });
  const options = await onWorker('almalinux9', 'container', { args: { TINSMITH_LOCK: 'require' } });
  await relock(sample, options, buildkitd);
  await buildkitd.image(sample, { ...options, flags });
  const [image, packages] = await attestedSboms(name);
  expect(image.packages.map((one) => one.name)).toEqual(expect.arrayContaining(['sample', 'tzdata']));
  expect(packages.files).toContainEqual(expect.objectContaining({ fileName: './usr/share/note' }));
});

test.each(dockers)('$name builds and keeps an image that has one', async (engine) => {
  const recipe = 'version: v4\npackage_config: {sbom: true}\nvariants: {app: {base: "debian:bookworm"}}';
  const image = await engine.image(await project({ 'recipe.yml': recipe }), { target: 'app' });
  expect(await engine.run(image, ['true'])).toMatchObject({ status: 0 });
});
