import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { parseDocument, readRecipe } from '../../../spec/index.ts';
import { GORELEASER_PROJECT, NFPM_PROJECT } from '../../../test/fixtures/nfpm.ts';
import { folderWith, shell } from '../../../test/harness/jobs.ts';
import { contentsOf, converted, packConverted } from '../../../test/harness/nfpm.ts';
import { openProject } from '../open.ts';
import { findConfiguration } from './recipe.ts';
import { render } from './template.ts';

async function from(keys: string, files = {}, env = {}) {
  const { text, remarks } = await converted(
    folderWith({ 'nfpm.yaml': `name: frob\n${keys}`, ...files }),
    'nfpm.yaml',
    env,
  );
  return { recipe: parse(text), remarks: remarks.join('\n') };
}

describe("nFPM's file", () => {
  test('gives an rpm with the files where nFPM puts them', async () => {
    const folder = folderWith(NFPM_PROJECT);
    shell('chmod -R go=rX .', folder);
    const { text } = await converted(folder, 'nfpm.yaml', { VERSION: 'v1.2.0' });
    const { version, files, relations } = await contentsOf((await packConverted('rpm', folder, text)).file);
    const shown = files
      .filter(({ kind, user }) => kind !== 'folder' || user !== 'root')
      .map(({ path, mode, user, group, mark = '' }) =>
        `${path} ${mode.toString(8)} ${user}:${group} ${mark}`.replace('root:root', '').trim(),
      );
    expect(version).toBe('1.2.0-3');
    expect(relations).toContainEqual(['Conflicts', 'frab < 2']);
    expect(shown).toEqual([
      '/etc/frob/defaults 644',
      '/etc/frob/frob.conf 640 root:daemon config',
      '/usr/bin/frb 777',
      '/usr/bin/frob 755',
      ...['a.txt', 'b.txt', 'site.css', 'site.js'].map((name) => `/usr/share/frob/flat/${name} 644`),
      ...['lib/site.js', 'site.css'].map((name) => `/usr/share/frob/private/${name} 600`),
      ...['rpm-only', 'texts/a.txt', 'texts/b.txt', 'web/lib/site.js', 'web/site.css'].map(
        (name) => `/usr/share/frob/${name} 644`,
      ),
      ...[
        ' 755',
        '/a.txt 644',
        '/b.txt 644',
        '/web 755',
        '/web/lib 755',
        '/web/lib/site.js 644',
        '/web/site.css 644',
      ].map((rest) => `/var/lib/frob/tree${rest} daemon:daemon`),
      '/var/log/frob 750 daemon:root',
      '/var/log/frob/README 644',
    ]);
  });

  test('gives a deb the same relations, of which a preinstall makes none an early one', async () => {
    const folder = folderWith(NFPM_PROJECT);
    const { relations } = await contentsOf((await packConverted('deb', folder, (await converted(folder)).text)).file);
    expect(relations.map((one) => one.join(': ')).sort()).toEqual([
      'Breaks: frab (<< 2)',
      'Depends: bash | zsh',
      'Depends: dpkg (<< 9)',
      'Depends: dpkg (>= 1.17)',
      'Provides: frobber',
      'Recommends: less',
    ]);
  });

  test('keeps a glob, and puts what differs under each format', async () => {
    const { text } = await converted(folderWith(NFPM_PROJECT));
    const { artifacts, targets, provides, changelog, packager } = parse(text);
    expect(artifacts.files['prebuilt/share/*.txt']).toEqual({ dest: '/usr/share/frob/texts/' });
    expect([provides, packager]).toEqual([['frobber'], "Ada O'Neil <ada@example.org>"]);
    expect(changelog).toMatchObject([{ version: '1.1.0', date: '2026-01-15', changes: ['First'] }]);
    expect(targets.deb.dependencies.runtime).toEqual({ dpkg: { version: ['>= 1.17', '<< 9'] }, 'bash | zsh': {} });
    expect(targets['portable/rpm']).toEqual(targets.rpm);
  });

  test.each([
    ['version: 1.10', '1.10.0'],
    ['version: 1.10\nversion_schema: none', '1.10'],
    ['version: v1.2.3-rc.1+git', '1.2.3~rc.1+git'],
    ['version: 2\nprerelease: beta', '2.0.0~beta'],
  ])('%j is the version %s', async (keys, version) => {
    expect((await from(keys)).recipe.version).toBe(version);
  });

  test('makes arguments of variables, and reads no other', async () => {
    const keys = 'arch: $CPU\nvendor: $WHO\ncontents: [{src: "out/${CPU}/$KIND", dst: /usr/bin/frob, expand: true}]';
    const { recipe, remarks } = await from(keys, {}, { CPU: 'arm64', WHO: 'Ada', TOKEN: 'secret' });
    expect(recipe).toMatchObject({ vendor: 'Ada', sources: { prebuilt: { includes: ['out/${TARGETARCH}/${KIND}'] } } });
    expect(recipe.args).toEqual({ TARGETARCH: '', KIND: '' });
    expect(remarks).toContain('KIND is now a build argument');
  });

  test('gives a script the arguments of its package manager, and names a file that needs none', async () => {
    const scripts = { post: 'false\necho "$1"\n', gone: '#!/bin/sh\ntrue\n' };
    const { recipe } = await from('scripts: {postinstall: post, preremove: ./gone}', scripts);
    const ran = (format: string, action: string) =>
      shell(`ACTION=${action} sh post`, folderWith({ post: (recipe.targets[format] ?? recipe).scripts.postinstall }));
    expect([ran('deb', 'install'), ran('rpm', 'install'), ran('rpm', 'upgrade'), ran('apk', 'upgrade')]).toEqual([
      'configure\n',
      '1\n',
      '2\n',
      '',
    ]);
    expect(recipe.scripts.preremove).toEqual({ file: 'gone' });
  });

  test('takes a whole relation from its variable, and leaves a bound to the build', async () => {
    const { recipe } = await from('depends: [$LIBRARY, "frab (= $V)"]', {}, { LIBRARY: 'libfoo >= 2', V: '1' });
    expect(recipe.dependencies.runtime).toEqual({ libfoo: { version: '>= 2' }, frab: { version: '= ${V}' } });
  });

  test('does not provide its own name, as apk would refuse the package', async () => {
    expect((await from('provides: [frob, frobber]')).recipe.provides).toEqual(['frobber']);
  });

  test('says when a deb cannot have the name', async () => {
    const { remarks } = await converted(folderWith({ 'nfpm.yaml': 'name: frob_exporter' }));
    expect(remarks).toEqual([expect.stringMatching(/^nfpm.yaml:1: name: .*rename frob_exporter/)]);
  });

  test('warns of a file that .dockerignore hides, and makes an owner that a postinstall would make too late', async () => {
    const keys = 'scripts: {postinstall: post}\ncontents: [{src: dist/a, dst: /opt/a, file_info: {owner: app}}]';
    const { recipe, remarks } = await from(keys, { 'dist/a': '', '.dockerignore': '/dist\n', post: 'useradd app' });
    expect(recipe.artifacts.users).toEqual([{ name: 'app' }]);
    expect(remarks).toMatch(/:2: scripts.postinstall: app owns files.*:3: contents: .*add the line !dist\/a/s);
  });

  test('names a signer, and never the file of its key', async () => {
    const { recipe, remarks } = await from(
      'rpm: {signature: {key_file: key.asc}}\napk: {signature: {key_file: k, key_name: ada}}',
    );
    expect(recipe.targets.rpm.package_config.signer).toEqual({ gpg: { secret: 'signing-key' } });
    expect(recipe.targets.apk.package_config.signer).toEqual({ rsa: { secret: 'apk-key', name: 'ada' } });
    expect(remarks).toContain('--secret id=signing-key');
  });

  test('says that a relation which is a variable keeps the value that it has now', async () => {
    const { recipe, remarks } = await from('depends: [$LIBRARY]', {}, { LIBRARY: 'zlib' });
    expect(recipe.dependencies.runtime).toEqual(['zlib']);
    expect(remarks).toContain(':2: depends: the recipe has "zlib" in place of ${LIBRARY}');
  });

  test.each([
    ['deb:\n  triggers: {interest: [a]}', /:3: deb.triggers: left out: .*"packaging"/],
    ['rpm:\n  scripts:\n    posttrans: a', /:3: rpm.scripts: left out: .*"scripts.postinstall"/],
    ['overrides:\n  ipk: {depends: [a]}', /:3: overrides.ipk: left out: .*keep nFPM/],
    ['priority: required', /:2: priority: left out/],
    ['depends: [$LIBRARY]', /:2: depends: left out, as \$\{LIBRARY\} is not set/],
    ['novelty: 1', /:2: novelty: left out/],
    ['contents:\n  - {dst: /a, type: ghost}', /:3: contents: .*no ghost files/],
    ['contents:\n  - {src: ../a, dst: /a}', /:3: contents: .*outside this folder/],
    ['contents:\n  - {src: "a/**/b", dst: /a}', /:3: contents: .*nothing matches/],
    ['contents:\n  - {dst: /a, type: dir, file_info: {mode: 755}}', /:3: contents.file_info.mode: .*decimal/],
    ['scripts: {preinstall: absent}', /:2: scripts.preinstall: .*no absent/],
  ])('names what it cannot carry over: %j', async (keys, remark) => {
    expect((await from(keys)).remarks).toMatch(remark);
  });

  test.each([
    ['a: [', /^nfpm.yaml:2: .*mend the YAML/],
    ['a: "b\nc"', /^nfpm.yaml:\d: .*indent its later lines/],
    ['a: *b', /^nfpm.yaml: .*mend the YAML/],
    ['scripts: [a]', /^nfpm.yaml:2: scripts: this has to be a map/],
    ['contents: [{src: a}]', /:2: contents: this entry lacks "dst"/],
    ['contents: [{src: a, dst: /a, type: fifo}]', /:2: contents.type: nFPM has no type "fifo"/],
  ])('refuses %j', async (keys, message) => {
    await expect(from(keys)).rejects.toThrow(message);
  });
});

describe("GoReleaser's file", () => {
  test('gives steps for its hooks and its builds for Linux', async () => {
    const { text, remarks, targets } = await converted(folderWith(GORELEASER_PROJECT), '.goreleaser.yaml');
    const recipe = parse(text);
    expect(recipe).toMatchObject({
      name: 'frob',
      version: { git: 'v*' },
      description: 'Frob things',
      platforms: ['linux/amd64', 'linux/arm64'],
    });
    expect(recipe.build.steps.map(({ command }) => command)).toEqual([
      'sh -c "echo complete >frob.bash"',
      'go build "-ldflags=-s -X \\"main.about=v${PACKAGE_VERSION} ${TARGETARCH} ${SHORT_COMMIT}\\"" -o ../bin/frobctl ./cmd/cli',
    ]);
    expect(recipe.targets.rpm.artifacts.files).toMatchObject({
      'bin/frobctl': { dest: '/usr/sbin/frobctl' },
      'src/frob.bash': { dest: '/usr/share/frob/rpm.bash' },
    });
    expect(targets).toEqual(['bookworm/deb', 'portable/rpm']);
    expect(remarks.join('\n')).toMatch(
      /mips left out.*makes no ipk.*frob-extras is another.*portable\/tar.*no package: brews/s,
    );
  });

  test('gives each format the program, also where each has a build of its own', async () => {
    const file = `project_name: frob
builds: [{id: glibc, ignore: [{goarch: amd64, goamd64: v3}, {goarch: "386"}]}, {id: musl}]
nfpms: [{ids: [glibc], formats: [deb]}, {ids: [musl], formats: [apk]}]`;
    const recipe = parse((await converted(folderWith({ 'goreleaser.yml': file }), 'goreleaser.yml')).text);
    expect(Object.keys(recipe.artifacts.files)).toEqual(['bin/frob']);
    expect([recipe.targets, recipe.platforms]).toEqual([undefined, ['linux/amd64', 'linux/arm64']]);
  });

  test.each([
    ['', { tag: 'exporter/v1.8.0', earlierTags: ['v1.2.3'] }, 'v*', 'v'],
    ['', { tag: 'chart-0.4.0', ownTags: ['1.2.3', 'chart-0.4.0'] }, '[0-9]*', ''],
    ['', { tag: 'v2.0.0', earlierTags: ['1.2.3'] }, 'v*', 'v'],
    ['', { tag: 'k8s-1.30' }, 'v*', 'v'],
    ['monorepo: {tag_prefix: k8s/}', { tag: 'v3.0.0', earlierTags: ['k8s/1.0.0', 'v2.0.0'] }, 'k8s/[0-9]*', ''],
  ])('with %j and %j takes the tags %s, which GoReleaser would release', async (keys, git, pattern, start) => {
    const file = `project_name: frob\nbuilds: [{ldflags: ["-X a={{.Tag}}"]}]\nnfpms: [{formats: [deb]}]\n${keys}`;
    const recipe = parse((await converted(folderWith({ 'goreleaser.yml': file }), 'goreleaser.yml', {}, git)).text);
    expect(recipe.version).toEqual({ git: pattern });
    expect(recipe.build.steps[0].command).toContain(`a=${start}\${PACKAGE_VERSION}`);
  });

  test("leaves init's files out of the source, and keeps a folder called out that has code", async () => {
    const { text } = await converted(folderWith({ ...GORELEASER_PROJECT, 'out/print.go': '' }), '.goreleaser.yaml');
    expect(parse(text).sources.src.excludes).toEqual(['recipe.yml', 'recipe.yml.lock', 'recipe.schema.json']);
  });

  test('is found only if it has packages, and before that of nFPM', async () => {
    const found = async (files) => findConfiguration((await openProject(folderWith(files))).project);
    expect(await found({ '.goreleaser.yml': 'builds: []', 'testdata/nfpm.yaml': 'name: a' })).toEqual([]);
    expect(await found({ ...GORELEASER_PROJECT, 'deploy/nfpm.yml': 'name: a' })).toEqual([
      '.goreleaser.yaml',
      'deploy/nfpm.yml',
    ]);
  });

  const scope = {
    field: (name: string, fallback?: string) => ({ Os: 'linux', Arm: '', Arch: '${TARGETARCH}' })[name] ?? fallback,
  };
  test.each([
    ['a {{- .Os | toupper -}} b', 'aLINUXb'],
    ['{{ if eq .Os "darwin" }}{{ .Absent }}{{ else if not (eq .Os "linux") }}b{{ else }}c{{ end }}', 'c'],
    ['{{ with .Arm }}v{{ . }}{{ end }}{{ with .Os }}_{{ . }}{{ end }}', '_linux'],
    ['{{ envOrDefault "A" "b c" }}{{/* none */}}', 'b c'],
  ])('the template %s gives %s', (template, result) => {
    expect(render(template, scope)).toBe(result);
  });

  test.each(['{{ .Absent }}', '{{ if eq .Arch "amd64" }}a{{ end }}', '{{ time "2006" }}', '{{ end }}'])(
    '%s is not guessed',
    (template) => {
      expect(() => render(template, scope)).toThrow();
    },
  );
});

test.each([
  ['maintainer: A', 'write "packager"'],
  ['targets: {deb: {depends: [a]}}', 'write "runtime" under "dependencies"'],
  ['artifacts: {files: {a: {dst: /a}}}', 'write "dest"'],
  ['scripts: {postupgrade: a}', 'write "postinstall"'],
])("a recipe with nFPM's %j gets a suggestion", (keys, remedy) => {
  expect(() => readRecipe(parseDocument('recipe.yml', Buffer.from(keys)), {})).toThrow(
    `that is nFPM's name: ${remedy}`,
  );
});
