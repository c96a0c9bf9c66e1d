import { createHash } from 'node:crypto';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { folderWith, localSystem, NOT_UTF8 } from '../../../test/harness/jobs.ts';
import { packagesDocument } from '../documents.ts';
import { listFiles } from '../listing.ts';
import { modulesAmong } from './inventory.ts';

const pom = (name) => ({
  [`META-INF/maven/org/${name}/pom.properties`]: Buffer.from(`groupId=org\nartifactId=${name}\nversion=1.0\n`),
});
const jar = Buffer.from(zipSync({ ...pom('app'), 'lib/inner-1.0.jar': [zipSync(pom('inner')), { level: 0 }] }));

function found(files) {
  const logged: string[] = [];
  const system = localSystem((line) => logged.push(line));
  return { purls: modulesAmong(system, listFiles(system.files, folderWith(files))).map(({ purl }) => purl), logged };
}

test.each(['', '#!/bin/sh\nexec java -jar "$0"\n'])(
  'finds the modules of a jar behind %j, and of those in it',
  (start) =>
    expect(found({ 'app.jar': Buffer.concat([Buffer.from(start), jar]) })).toEqual({
      purls: ['pkg:maven/org/app@1.0', 'pkg:maven/org/inner@1.0'],
      logged: [],
    }),
);

const MANIFEST = 'Implementation-Vendor-Id: org.apache\nBundle-SymbolicName: a.b\nImplementation-Version: 9\n';
const bare = Buffer.from(zipSync({ 'META-INF/MANIFEST.MF': Buffer.from(MANIFEST) }));
const modulesIn = (files) => {
  const system = localSystem();
  return modulesAmong(system, listFiles(system.files, folderWith(files)));
};

test.each([
  ['spring-beans-5.3.17.jar', 'spring-beans', '5.3.17'],
  ['log4j-1.2-api-2.17.0.jar', 'log4j-1.2-api', '2.17.0'],
  ['guava-31.1-jre.jar', 'guava', '31.1-jre'],
  ['catalina.jar', 'catalina', '9'],
  [`${NOT_UTF8}-2.jar`, 'caf\ufffd', '2'],
])('%s does not say its group, and so has hashes and no package URL', (path, name, version) =>
  expect(modulesIn({ [path]: bare })).toEqual([
    {
      name,
      version,
      hashes: { SHA1: createHash('sha1').update(bare).digest('hex'), SHA256: expect.any(String) },
      note: expect.any(String),
    },
  ]),
);

test.each([
  'root/.m2/repository/com/squareup/okhttp/4.9.0/okhttp-4.9.0.jar',
  'root/.gradle/caches/modules-2/files-2.1/com.squareup/okhttp/4.9.0/0f1e/okhttp-4.9.0.jar',
])('the place of %s says its group', (path) =>
  expect(found({ [path]: bare }).purls).toEqual(['pkg:maven/com.squareup/okhttp@4.9.0']),
);

test('a shipped jar has the name under which a generator downloaded it', () => {
  const modules = modulesIn({ 'renamed.jar': bare });
  const downloaded = { name: 'b', version: '1', purl: 'pkg:maven/a/b@1', hashes: { SHA256: modules[0].hashes.SHA256 } };
  const file = { path: 'app.deb', sha1: '', sha256: '' };
  const { packages } = JSON.parse(
    [
      ...packagesDocument(
        { subject: { name: 'app', time: 0 }, type: 'deb', vendor: 'debian', sources: [] },
        {
          binaries: [{ name: 'app', version: '1', file, files: [], modules }],
          modules: [downloaded],
          environment: { packages: [] },
        },
      ),
    ].join(''),
  );
  expect(packages.find(({ sourceInfo }) => sourceInfo === 'found in /renamed.jar')).toMatchObject({
    externalRefs: [{ referenceLocator: 'pkg:maven/a/b@1' }],
  });
});

test.each([
  ['a.jar', Buffer.from(zipSync({ 'META-INF/maven/x/b/pom.properties': Buffer.from('artifactId=b') })), []],
  ['node_modules/rxjs/ajax/package.json', '{"name": "rxjs/ajax"}', []],
  ['node_modules/preact/hooks/package.json', '{"name": "preact-hooks", "version": "0.1.0", "private": true}', []],
  ['node_modules/@a/b/package.json', '{"name": "@a/b", "version": "1", "private": true}', ['pkg:npm/%40a/b@1']],
  ['UNKNOWN.egg-info', 'Name: UNKNOWN\nVersion: 0.0.0\n', []],
  [
    'shop.deps.json',
    '{"libraries": {"Shop/1": {"type": "project"}, "runtimepack.Runtime/8": {"type": "runtimepack"}}}',
    ['pkg:nuget/Runtime@8'],
  ],
])('%s gives no package URL to what no registry knows by that name', (path, contents, purls) =>
  expect(found({ [path]: contents }).purls.filter(Boolean)).toEqual(purls),
);

test('what only looks like a jar is left out', () =>
  expect(found({ 'a.jar': 'text' })).toEqual({ purls: [], logged: [expect.stringContaining('/a.jar is malformed')] }));
