import { expect, test } from 'vitest';
import { purl, systemComponent } from './component.ts';
import { packagesDocument } from './documents.ts';

test.each([
  [
    ['generic', "a!'()*~ b", '1!2', { vcs_url: 'git+https://x/(y)' }],
    'generic/a%21%27%28%29%2A~%20b@1%212?vcs_url=git%2Bhttps:%2F%2Fx%2F%28y%29',
  ],
  [['deb', 'Debian/Foo', '1:2+B1'], 'deb/debian/foo@1:2%2BB1'],
  [['apk', 'alpine/libSM'], 'apk/alpine/libsm'],
  [['alpm', 'arch/Foo'], 'alpm/arch/foo'],
  [['rpm', 'Fedora/NetworkManager'], 'rpm/fedora/NetworkManager'],
  [['composer', 'Vendor/Name', 'V1'], 'composer/vendor/name@V1'],
  [['github', 'Owner/Project'], 'github/owner/project'],
  [['bitbucket', 'Owner/Project'], 'bitbucket/owner/project'],
  [['pypi', 'Zope.My_Name', '1.0RC1'], 'pypi/zope.my-name@1.0rc1'],
  [['npm', '@Scope/JSONStream'], 'npm/%40Scope/JSONStream'],
  [['golang', 'github.com/BurntSushi/toml'], 'golang/github.com/BurntSushi/toml'],
  [['maven', 'Org.A/B'], 'maven/Org.A/B'],
  [['gem', 'A/b'], 'gem/A%2Fb'],
])('%j is pkg:%s', (parts, spelt) => expect(purl(...parts)).toBe(`pkg:${spelt}`));

const FOO = { name: 'foo', version: '1-1', architecture: 'any' };

test.each([
  ['opensuse-tumbleweed', 'opensuse'],
  ['opensuse-leap', 'opensuse'],
  ['sles', 'suse'],
  ['rhel', 'redhat'],
  ['fedora', 'fedora'],
])('the vendor of an rpm of %s is %s', (id, vendor) =>
  expect(systemComponent({ ...FOO, type: 'rpm' }, { id, version: '1' }).purl).toBe(
    `pkg:rpm/${vendor}/foo@1-1?arch=any&distro=${id}-1`,
  ),
);

test.each([
  ['alpm', 'arch'],
  ['apk', 'alpine'],
])('a portable package of the type %s has the namespace %s', (type, vendor) => {
  const job = { subject: { name: 'foo', file: 'foo', time: 0 }, type, vendor: 'portable', sources: [] };
  const binaries = [{ ...FOO, file: { path: 'foo', sha1: '', sha256: '' }, files: [], modules: [] }];
  const environment = { system: { id: 'debian', version: '12' }, packages: [] };
  expect([...packagesDocument(job, { binaries, sources: [], modules: [], environment })].join('')).toContain(
    `"pkg:${type}/${vendor}/foo@1-1?arch=any"`,
  );
});
