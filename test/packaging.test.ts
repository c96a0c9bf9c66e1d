import { describe, expect, test } from 'vitest';
import { formats, judge, onWorker, vendorRepository } from './harness/formats.ts';
import { docker, expectFailure, filesIn, project } from './harness/index.ts';

const binary = (name: string, more = '') => `\nPackage: ${name}\nArchitecture: all\n${more}Description: Own\n`;

const files = {
  'src/word': 'wrong\n',
  'fix.patch': '--- a/word\n+++ b/word\n@@ -1 +1 @@\n-wrong\n+patched\n',
  'debian/control.in': `Source: own
Maintainer: Test <test@example.org>
Section: misc
Priority: optional
Build-Depends: greeting:native (<< 2), absent [hurd-i386]
${binary('own', 'Depends: own-data (= ${binary:Version})\n')}${binary('own-data')}${binary('own-extra')}`,
  'debian/rules.in': `#!/usr/bin/make -f
clean build:
binary: own own-data own-extra
own own-data own-extra:
\tmkdir -p debian/$@/DEBIAN debian/$@/usr/share
\techo $$(cat word /usr/share/greeting) '\${FLAVOUR}' \${VERSION} >debian/$@/usr/share/$@
\tdpkg-gencontrol -p$@ -Pdebian/$@ && dpkg-deb --build debian/$@ ..
`,
  'rpm/flavour.in': '${FLAVOUR}\n',
  'rpm/own.spec.in': `Name: own
Version: \${VERSION}
Release: 1%{?dist}
Summary: Own
License: MIT
BuildArch: noarch
Source0: https://example.org/own-%{version}.tar.gz
Source1: flavour
BuildRequires: greeting < 2
Requires: own-data = %{version}-%{release}
%description
%package data
Summary: Own
%description data
%package extra
Summary: Own
%description extra
%prep
%autosetup
%install
mkdir -p %{buildroot}/usr/share
for name in own own-data own-extra; do
  echo $(cat word /usr/share/greeting %{SOURCE1}) %{version} >%{buildroot}/usr/share/\${name}
done
%files
/usr/share/own
%files data
/usr/share/own-data
%files extra
/usr/share/own-extra
%changelog
* Mon Jan 01 2024 Old <old@example.org>
- Replaced.
`,
};

describe.each(formats)('own packaging as $format', (tested) => {
  const { format, distro } = tested;
  const recipe = async () => `name: own
version: \${VERSION}
args: {VERSION: 1.0, FLAVOUR: plain}
changelog: [{date: 2025-01-31, author: Test <test@example.org>, changes: [Generated.]}]
sources:
  src: {context: {}, path: src}
  fixes: {context: {}, includes: [fix.patch]}
patches: {src: [{source: fixes, path: fix.patch}]}
packaging:
  deb: debian/
  rpm: rpm/own.spec.in
dependencies:
${await vendorRepository(tested, 'build')}tests:
  - {name: sees all, files: {/usr/share/own-extra: {contains: [patched]}}}
`;
  const args = { VERSION: '2.1', FLAVOUR: 'a&b' };

  test("is built by the distro's tools from the patched sources, and goes on to tests and an image", async () => {
    const own = await project({ ...files, 'recipe.yml': await recipe() });
    const built = await docker.build(own, await onWorker(distro, format, { args }));
    expect(built.ran.concat(built.cached)).toContain('[test] sees all');
    const names = Object.keys(await filesIn(built.out));
    expect(names).toContain({ deb: 'own_2.1-debian12u1.dsc', rpm: 'SRPMS/own-2.1-1.el9.src.rpm' }[format]);
    const image = await docker.build(own, await onWorker(distro, 'container', { args }));
    const { install, changes } = {
      deb: { install: 'dpkg -i /built/*.deb', changes: 'dpkg-source -x /built/*.dsc /t >&2; cat /t/debian/changelog' },
      rpm: { install: 'rpm -i /built/RPMS/*/*', changes: 'rpm -q --changelog own' },
    }[format];
    const seen = await judge(
      tested,
      { built, image },
      `${install} >&2; part text; cat /usr/share/own-extra
      part changes; ${changes}
      part image; cd /image/usr/share; echo own*`,
    );
    expect(seen).toMatchObject({ text: 'patched 1.5 a&b 2.1', image: 'own own-data' });
    expect(seen.changes).toContain('Generated.');
    expect(seen.changes).not.toContain('Replaced.');
  });

  test("leaves the other format to the recipe's steps", async () => {
    const other = formats.find((one) => one !== tested);
    const own = await project({
      ...files,
      'recipe.yml': `name: own
version: "1.0"
description: Own
license: MIT
args: {VERSION: "1.0", FLAVOUR: plain}
packager: Test <test@example.org>
sources: {src: {context: {}, path: src}}
packaging: {${format}: ${{ deb: 'debian/', rpm: 'rpm/own.spec.in' }[format]}}
build: {steps: [{command: cp src/word stepped}]}
artifacts: {data_dirs: {stepped}}
targets:
 ${format}:
  dependencies:
 ${await vendorRepository(tested, 'build')}`,
    });
    const pathsOf = async (one: typeof tested, list: string) => {
      const built = await docker.build(own, await onWorker(one.distro, one.format));
      return (await judge(one, { built }, `part paths; ${list}`)).paths.match(/(?<=\/usr\/share\/)(own|stepped)$/gm);
    };
    const lists = { deb: 'for one in /built/*.deb; do dpkg -c $one; done', rpm: 'rpm -qpl /built/RPMS/*/*' };
    expect(await pathsOf(tested, lists[format])).toEqual(['own']);
    expect(await pathsOf(other, lists[other.format])).toEqual(['stepped']);
  });

  test('must be for the package that the recipe names', async () => {
    const other = await project({ ...files, 'recipe.yml': (await recipe()).replace('name: own', 'name: other') });
    const message = { deb: 'write "Source: other"', rpm: 'has "Name: own", and the recipe has other' }[format];
    await expectFailure(await docker.tryBuild(other, await onWorker(distro, format)), message, `${format}: `);
  });
});
