import { copyFile, readFile } from 'node:fs/promises';
import { beforeAll, describe, expect, test } from 'vitest';
import { smallProjects } from '../fixtures/small-projects.ts';
import { builtAndRun } from '../harness/build-systems.ts';
import { installation, runCommand } from '../harness/command.ts';
import { formats, judge, onWorker, workerImage } from '../harness/formats.ts';
import { dockerImage } from '../harness/images.ts';
import { docker, expectFailure, filesIn, metadata, project, serveFiles, upstreamTarball } from '../harness/index.ts';

/** The stand-in for an rpm distro has Debian's files, so its repository offers the presets' packages by name alone. */
const names = `Name: names\nVersion: 1\nRelease: 1\nSummary: names\nLicense: MIT
Provides: autoconf automake gettext-devel libtool pkgconfig perl-devel perl-ExtUtils-MakeMaker\n%description\n%files\n`;
/** Its rpm database does not know the perl that it has. */
const addAlone = 'add() { rpm --install --nodeps "$(package "$1")"; }';
let worker: string;

beforeAll(async () => {
  worker = await dockerImage(
    'autotools',
    `FROM ${await workerImage()}
    RUN --mount=target=/in rpmbuild -bb --quiet --define '_rpmdir /srv/distro' /in/names.spec \\
      && rm -r /srv/distro/repodata && createrepo_c --quiet /srv/distro \\
      && apt-get update && apt-get install -y --no-install-recommends autoconf automake autopoint gettext libtool pkg-config`,
    { 'names.spec': names },
  );
});

describe.each(formats)('presets for $format', (tested) => {
  const { format, distro } = tested;
  const options = () =>
    onWorker(distro, format, { contexts: { [`tinsmith-${distro}-worker`]: `docker-image://${worker}` } });

  test('package GNU hello from a short recipe without artifacts', async () => {
    const recipe = await readFile('examples/gnu-hello/recipe.yml', 'utf8');
    expect(recipe.trimEnd().split('\n').length).toBeLessThanOrEqual(15);
    const tarball = await readFile(await upstreamTarball('h/hello/hello_2.10.orig.tar.gz'));
    const address = await serveFiles({ 'gnu/hello/hello-2.10.tar.gz': tarball });
    const hello = await project({ 'recipe.yml': recipe.replace('https://ftp.gnu.org', address) });
    const built = await docker.build(hello, await options());
    const [files, needs] = {
      deb: ['dpkg -L hello', 'grep ^Build-Depends /built/*.dsc'],
      rpm: ['rpm -ql hello', 'rpm -qpR /built/SRPMS/*'],
    }[format];
    const seen = await judge(
      tested,
      { built },
      `add /built; part run; /usr/bin/hello; part files; ${files}; part needs; ${needs}`,
    );
    expect(seen.run).toBe('Hello, world!');
    expect(seen.files?.split('\n')).toEqual(
      expect.arrayContaining([
        '/usr/share/man/man1/hello.1.gz',
        '/usr/share/info/hello.info.gz',
        '/usr/share/locale/de/LC_MESSAGES/hello.mo',
      ]),
    );
    expect(seen.files).not.toContain('info/dir');
    expect(seen.needs).toContain('automake');
  });

  test('show the end of config.log when configuring fails', async () => {
    const broken = await project({
      'recipe.yml': `${metadata}sources: {src: {context: {}, includes: [configure]}}\nbuild: {steps: [{uses: autotools}]}`,
      configure: `printf '%s\\n' 'a.c:1: fatal error: widget.h: No such file or directory' '## Cache variables' noise >config.log; exit 77`,
    });
    const built = await docker.tryBuild(broken, await options());
    await expectFailure(built, 'exit code 77: the header "widget.h" is missing', 'uses: autotools');
    expect(built.log).toMatch(/the end of config.log <==\na.c:1: fatal error/);
    expect(built.log).not.toMatch(/^noise/m);
  });

  test('share one package with their arguments and flags, which its source package builds again', async () => {
    const recipe = `${metadata}
sources:
  c: { context: {}, path: c }
  perl: { context: {}, path: perl }
build:
  optimize: [size, lto]
  env: { WORDS: two words }
  steps:
    - { uses: make, with: { dir: c, args: 'NOTE="$WORDS"' } }
    - { uses: perl, with: { dir: perl, check: true } }
    - command: rm /tmp/checked
`;
    const both = await project({
      'recipe.yml': recipe,
      'c/note.c': '#include <stdio.h>\nint main(void) { printf("%s %d\\n", NOTE, __OPTIMIZE_SIZE__); }\n',
      'c/Makefile': `CPPFLAGS += -DNOTE='"$(NOTE) $(libdir)"'\nnote:\ninstall:\n\tinstall -D note $(DESTDIR)$(PREFIX)/bin/note\n`,
      ...Object.fromEntries(Object.entries(smallProjects.perl).map(([path, text]) => [`perl/${path}`, text])),
    });
    const built = await docker.build(both, await options());
    const seen = await judge(
      tested,
      { built },
      `${format === 'rpm' ? addAlone : ''}
      add /built; part first; note; sample; remove sample; ${tested.rebuild}; add /again; part again; note; sample`,
    );
    expect(seen.first).toBe(`two words ${format === 'deb' ? '/usr/lib/x86_64-linux-gnu' : '/usr/lib64'} 1\nworks`);
    expect(seen.again).toBe(seen.first);
  });
});

test.each([
  ['uses: make', '"uses: make" needs one of Makefile'],
  ['{ uses: make, with: { dir: src/idle } }', 'the project installed nothing'],
  ['{ uses: perl, dir: src/idle, env: { DEB_HOST_GNU_TYPE: s390x-linux-gnu } }', '"uses: perl" cannot cross-build'],
])('"%s" fails at its line', async (step, message) => {
  const wrong = await project({
    'recipe.yml': `${metadata}sources:\n  src: { context: {}, includes: [idle] }\nbuild:\n  steps:\n    - ${step}\n`,
    'idle/Makefile': 'all install:\n',
    'idle/Makefile.PL': '',
  });
  await expectFailure(await docker.tryBuild(wrong, await onWorker('bookworm', 'deb')), message, step);
});

test.each(['make', 'autotools'])("%s compiles again what was compiled on the developer's machine", async (uses) => {
  const stale = await project({
    'recipe.yml': `${metadata}sources: {src: {context: {}, excludes: [recipe.yml]}}\nbuild: {steps: [{uses: ${uses}}]}`,
    configure: '',
    Makefile: 'sample: sample.o\ninstall:\n\tinstall -D sample $(DESTDIR)/usr/bin/sample\n',
    'sample.c': 'int puts(const char *); int main() { puts("fresh"); }',
  });
  for (const name of ['sample.o', 'sample']) await copyFile('/bin/true', `${stale.dir}/${name}`);
  expect(await builtAndRun(worker, stale, '/usr/bin/sample')).toBe('fresh\n');
});

describe('tinsmith init', () => {
  let root: string;
  beforeAll(async () => {
    root = await installation();
  });

  test.each([
    [{ Makefile: '', 'recipe.yml': Buffer.from('mine') }, 'recipe.yml exists already'],
    [{ 'main.c': '' }, 'no known build system'],
  ])('changes nothing where it cannot help: %#', async (files, message) => {
    const { dir } = await project(files);
    const before = await filesIn(dir);
    expect(await runCommand(root, ['init'], { cwd: dir })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(message),
    });
    expect(await filesIn(dir)).toEqual(before);
  });
});
