import { readFile } from 'node:fs/promises';
import { beforeAll, expect, test } from 'vitest';
import { run } from '../../cli/system/run.ts';
import type { PresetName } from '../../spec/index.ts';
import { smallProjects } from '../fixtures/small-projects.ts';
import { buildSystemsImage, builtAndRun, initialised } from '../harness/build-systems.ts';
import { installation } from '../harness/command.ts';
import { docker, metadata, type Project, project, upstreamTarball } from '../harness/index.ts';

let image: string;
let root: string;

beforeAll(async () => {
  [image, root] = await Promise.all([buildSystemsImage(), installation()]);
}, 1_800_000);

async function smallProject(uses: PresetName): Promise<Project> {
  const small = await project(smallProjects[uses]);
  if (uses === 'waf') {
    // Its waf is of 2019, and by itself does not run on Python 3.11.
    const carrier = await upstreamTarball('a/aubio/aubio_0.4.9.orig.tar.bz2');
    await run(['tar', '-xf', carrier, '-C', small.dir, '--strip-components=1', '--wildcards', '*/waf', '*/waflib']);
  }
  return small;
}

/** As a user without privileges, and with the tests. */
const rebuild = `mkdir -m 777 /again; cd /again; cp /in/*.dsc /in/*.tar.* .
  setpriv --reuid=1000 --regid=1000 --clear-groups env HOME=/again \\
    sh -ec 'dpkg-source -x ./*.dsc tree; cd tree; dpkg-buildpackage -b -uc' >&2
  dpkg -i ./*.deb >&2`;

test.each(Object.keys(smallProjects) as PresetName[])(
  'small %s: init writes a recipe that builds, and rebuilds',
  async (uses) => {
    const small = await smallProject(uses);
    await small.write({ 'recipe.yml': await initialised(root, small, uses) });
    expect(await builtAndRun(image, small, `/usr/bin/sample; ${rebuild}; /usr/bin/sample`)).toBe('works\nworks\n');
  },
);

test.each([
  [
    'cmake',
    'c/cjson/cjson_1.7.15.orig.tar.gz',
    'args: -DENABLE_CUSTOM_COMPILER_FLAGS=off -DENABLE_CJSON_TEST=off',
    'libcjson',
    'cJSON_Parse',
  ],
  ['meson', 'libi/libinih/libinih_59.orig.tar.gz', 'args: -Dmax_line_length=500, check: true', 'inih', 'ini_parse'],
])('upstream %s: %s becomes a library that a program links', async (uses, path, settings, module, symbol) => {
  const library = await project({
    'upstream.tar.gz': await readFile(await upstreamTarball(path)),
    'recipe.yml': `${metadata}
sources:
  src: { context: {}, path: upstream.tar.gz, extract: true }
build:
  optimize: [speed, lto]
  # Or Meson would compile through the image's sccache, whose server is slow to start on a busy machine.
  env: { CC: cc, CXX: c++ }
  steps:
    - { uses: ${uses}, with: { ${settings} } }
`,
  });
  const script = `echo 'void ${symbol}(); int main(int n) { if (n > 1) ${symbol}(); }' >use.c
    cc use.c $(pkg-config --libs ${module}) && ./a.out && pkg-config --variable=libdir ${module}`;
  expect(await builtAndRun(image, library, script)).toBe('/usr/lib/x86_64-linux-gnu\n');
});

test.each(['autotools', 'cmake', 'meson', 'make', 'go', 'waf'] as const)(
  'cross %s: builds for arm64, without its tests',
  async (uses) => {
    const small = await smallProject(uses);
    await small.write({
      'recipe.yml': `${metadata}
sources:
  src: { context: {} }
build:
  cross: true
  steps:
    - { uses: ${uses}, with: { check: true } }
    - command: test ! -e /tmp/checked
`,
    });
    const contexts = { 'tinsmith-bookworm-worker': `docker-image://${image}` };
    const { out } = await docker.build(small, { target: 'bookworm/deb', platform: 'linux/arm64', contexts });
    const script = 'dpkg -x /in/sample_*_arm64.deb /x && readelf --file-header /x/usr/bin/sample';
    expect((await docker.run(image, ['sh', '-c', script], { mounts: { '/in': out } })).stdout).toContain('AArch64');
  },
);

test.each([
  ['meson', { 'meson.build': "project('sample')\nsubdir('po')", 'po/meson.build': "import('i18n').gettext('sample')" }],
  [
    'autotools',
    {
      'configure.ac':
        'AC_INIT([sample], [1])\nAM_INIT_AUTOMAKE([foreign])\nAC_CONFIG_MACRO_DIRS([m4])\nAC_PROG_CC\nAM_GNU_GETTEXT([external])\nAM_GNU_GETTEXT_VERSION([0.19])\nAC_CONFIG_FILES([Makefile po/Makefile.in])\nAC_OUTPUT\n',
      'Makefile.am': 'SUBDIRS = po\n',
      'po/Makevars': 'DOMAIN = sample\nsubdir = po\ntop_builddir = ..\nPO_DEPENDS_ON_POT = no\n',
      'po/POTFILES.in': 'a.c\n',
      'a.c': 'char *text = gettext("Hello");\n',
    },
  ],
])('%s brings what translations need to a plain worker', async (uses, files) => {
  const sample = await project({
    ...files,
    'po/LINGUAS': 'de\n',
    'po/POTFILES': '',
    'po/de.po': 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n\nmsgid "Hello"\nmsgstr "Hallo"\n',
    'recipe.yml': `${metadata}sources: {src: {context: {}}}\nbuild: {steps: [{uses: ${uses}}]}`,
  });
  const { out } = await docker.build(sample, { target: 'bookworm/deb' });
  expect(await run(['sh', '-c', 'dpkg-deb -c ./*.deb'], { cwd: out })).toContain('de/LC_MESSAGES/sample.mo');
});

test.each(['waf', 'qmake', 'gem'] as const)('%s builds for an old glibc', async (uses) => {
  const small = await smallProject(uses);
  const runtime = uses === 'gem' ? 'dependencies: {runtime: [ruby]}\n' : '';
  const build = `build: {glibc: "2.17", steps: [uses: ${uses}]}`;
  await small.write({ 'recipe.yml': `${metadata}sources: {src: {context: {}}}\n${runtime}${build}` });
  const said = await builtAndRun(image, small, 'sample; dpkg -s sample | grep ^Depends');
  expect(said).toMatch(/^works\n.*libc6 \(>= 2\.(\d|1[0-7])(\.\d)?\)/);
});
