import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { outputsAmong } from './output-files.ts';
import { MANIFEST_MARK, outputNamesFor } from './output-names.ts';

const TEXTS: Record<string, string> = {
  'report.txt': 'Verified for Debian 12, linux/amd64:\n',
  'frob.spdx.json': '{"creators": ["Tool: tinsmith-1.0.0"]}',
  'provenance.json': '{"_type": "https://in-toto.io/Statement/v0.1"}',
  'compose.yaml': MANIFEST_MARK,
};

/** The files that are not taken for output. */
async function sourcesAmong(files: string[], maker = {}): Promise<string[]> {
  const above = (path: string): string[] =>
    path.includes('/') ? [posix.dirname(path), ...above(posix.dirname(path))] : [];
  const entries = [...new Set([...files.flatMap(above), ...files])].map((path) => ({
    path,
    isFolder: !files.includes(path),
  }));
  const read = async (path: string) => (path.startsWith('docs/') ? '' : (TEXTS[posix.basename(path)] ?? ''));
  const outputs = await outputsAmong(
    entries,
    read,
    { names: ['frob'], version: '1.0~rc1', ...maker },
    outputNamesFor(['trixie', 'almalinux9']),
  );
  return files.filter((path) => !outputs.has(path));
}

const OUTPUTS = [
  'frob_1.0~rc1-debian12u1_amd64.deb libfrob1_1.0~rc1-debian12u1_amd64.deb.asc libfrob1_1.0~rc1-debian12u1_amd64.deb provenance.json',
  'frob_0.9-ubuntu24.04u2.dsc frob_0.9.orig.tar.gz frob_0.9-ubuntu24.04u2.debian.tar.xz Packages Packages.gz InRelease Release.gpg',
  'frob_1.0~rc1-1_amd64.deb frob-doc_1.0~rc1-1_all.deb frob_1.0~rc1-1.dsc frob_1.0~rc1-1_source.changes',
  'frob_1.0~rc1-2_amd64.deb Packages.gz',
  'RPMS/x86_64/frob-devel-0.9-1.el9.x86_64.rpm SRPMS/frob-0.9-1.el9.src.rpm repodata/repomd.xml repodata/repomd.xml.asc',
  'SOURCES/frob-1.0~rc1-tinsmith.tar.gz SOURCES/frob-1.0~rc1.tar.gz SPECS/frob/frob.spec',
  'frob_0.9-5-g9323ede-debian12u1_amd64.deb frob_0.9-5-g9323ede-debian12u1.dsc frob_0.9-5-g9323ede.orig.tar.gz',
  'x86_64/frob-1.0_rc1-r1.apk x86_64/APKINDEX.tar.gz',
  'frob-2:1.0rc1-1-x86_64.pkg.tar.zst frob-2:1.0rc1-1-x86_64.pkg.tar.zst.sig all.db all.db.sig all.files',
  'frob-1.0_rc1-2-1-x86_64.eopkg frob-1-2-1-x86_64.delta.eopkg eopkg-index.xml.xz.sha1sum',
  'linux_amd64/frob_1.0~rc1-1_amd64.tar.gz windows_arm64/frob_1.0~rc1-1_arm64.zip',
  'frob-1.0~rc1-1-trixie-amd64.qcow2 frob-1.0~rc1-1-trixie-amd64.packages frob-v0.9-1-almalinux9-x86-64.raw',
  'report.txt frob.spdx.json frob.spdx.json.asc compose.yaml',
].map((line) => line.split(' '));

test.each(OUTPUTS.map((files) => [files[0], files] as const))(
  '%s and the rest of its output are known anywhere',
  async (_, files) => {
    for (const folder of ['', 'out/', 'a/b/c/']) {
      const own = ['a.c', 'app.db', 'key.asc', 'frob-1.0.tar.gz', 'frob_0.1.orig.tar.gz'].map((path) => folder + path);
      expect(await sourcesAmong([...own, ...files.map((path) => folder + path)])).toEqual(own);
    }
  },
);

test.each([
  'pkgs/frob_0.9-1_amd64.tar.gz pkgs/other-2.0-r0.apk',
  'out/etc/passwd out/usr/bin/frob out/var/lib/dpkg/status',
  'dist/a/oci-layout dist/a/index.json dist/a/blobs/sha256/0',
  'out/frob_0.9-1_amd64.deb',
  'out/image.tar dist/frob.oci.tar',
])('a folder for output loses %s', async (files) => expect(await sourcesAmong(files.split(' '))).toEqual([]));

test.each([
  'test/previous/frob_0.9-debian12u1_amd64.deb testdata/report.txt fixtures/frob_1.0~rc1-1_amd64.tar.gz',
  'debs/other_1.0~rc1-debian12u1_amd64.deb debs/Packages.gz',
  'data/frob_1.0~rc1-1_all.deb data/frob-0.9-1.noarch.rpm data/frob_0.9-1_all.zip data/README',
  'frob_1.0~rc1.orig.tar.gz frob-1.0~rc1.tar.gz frob.iso Release SPECS/frob/frob.spec',
  'docs/report.txt docs/compose.yaml docs/frob.spdx.json',
  'sysroot/var/lib/dpkg/status out/etc/passwd data/image.tar out/data.tar',
])('%s are sources', async (line) => expect(await sourcesAmong(line.split(' '))).toEqual(line.split(' ')));

test("a package is known by its format's spelling of the version, and a deb by the recipe's exact revision", async () => {
  const others = ['frob_1.2-5-gabc1-2_amd64.deb', 'frob-1.2_git4-r1.apk'];
  const ours = ['frob_1.2-5-gabc1-2~bpo12+1_amd64.deb', 'frob-1.2_git5-r1.apk'];
  expect(await sourcesAmong([...others, ...ours], { version: 'v1.2-5-gabc1', exactRevision: '2~bpo12+1' })).toEqual(
    others,
  );
});
