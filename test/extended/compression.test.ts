import { readdir } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import { deb, formats, judge, onWorker, rpm } from '../harness/formats.ts';
import { docker, expectFailure, metadata, project } from '../harness/index.ts';

const recipe = (more: string, command = 'seq 1000 >data') =>
  project({
    'recipe.yml': `${metadata}${more}\nbuild: {steps: [command: ${JSON.stringify(command)}]}\nartifacts: {data_dirs: {data: {subpath: sample}}}`,
  });
/** 30 MB, which every method cuts into several parts. */
const LARGE = 'mkdir data && seq 4000000 >data/one && ln data/one data/two && head -c 12345 data/one >data/three';

describe.each(formats)('compression of $format', (tested) => {
  const { format, distro } = tested;
  const methodOf = {
    deb: `ar t "$(package $1)" | sed -n 's/^data.tar//p'`,
    rpm: `rpm -qp --qf '%{PAYLOADCOMPRESSOR}\\n' "$(package $1)"`,
  }[format];

  test('is what the recipe says, and the package manager reads each', async () => {
    const choices = { usual: '', zstd: 'zstd', xz: 'xz', gzip: 'gzip', weak: 'gzip:1', none: 'none' };
    const builds = {};
    for (const [name, choice] of Object.entries(choices))
      builds[name] = await docker.build(await recipe(`compression: "${choice}"`), await onWorker(distro, format));
    const each = Object.keys(choices).map(
      (name) =>
        `set -- /${name}; part ${name}; ${methodOf}; add $1; tail -1 /usr/share/sample/data; verify sample; remove sample`,
    );
    const seen = await judge(
      tested,
      builds,
      `${each.join('\n')}\npart level; cmp -s "$(package /gzip)" "$(package /weak)" || echo differs`,
    );
    const names = {
      deb: ['.gz', '.zst', '.xz', '.gz', '.gz', ''],
      rpm: ['zstd', 'zstd', 'xz', 'gzip', 'gzip', '(none)'],
    }[format];
    expect(Object.values(seen)).toEqual([...names.map((name) => `${name}\n1000`), 'differs']);
  });

  test.each(['""', 'zstd', 'xz:0'])('%s gives the same bytes on one core as on all', async (choice) => {
    const built = await docker.build(await recipe(`compression: ${choice}`, LARGE), await onWorker(distro, format));
    const again = `sh -ec '${tested.rebuild}'; cksum <"$(package /again)"; rm -r /again`;
    const script = `export SOURCE_DATE_EPOCH=946684800; part all; ${again}; part one; taskset -c 0 ${again}`;
    const { all, one } = await judge(tested, { built }, script);
    expect(all).toMatch(/^\d+ \d{6,}$/);
    expect(one).toBe(all);
  });
});

test("a large deb of the distro's own worker satisfies apt and lintian, and is no larger than gzip makes it", async () => {
  const built = await docker.build(await recipe('', LARGE), { target: 'bookworm/deb' });
  const seen = await judge(
    deb,
    { built },
    `add /built; verify sample; cd /usr/share/sample/data; part files; seq 4000000 | cmp - two; stat -c '%h %Y' one three
    part lintian; lintian --check-part deb-format "$(package /built)" 2>/dev/null
    part index; apt-ftparchive contents /built 2>/dev/null || dpkg-deb --contents "$(package /built)"
    part ours; ar p "$(package /built)" data.tar.gz | wc -c; part gzip; dpkg-deb --fsys-tarfile "$(package /built)" | gzip | wc -c`,
  );
  expect(seen).toMatchObject({ files: expect.stringMatching(/^2 (\d{9})\n1 \1$/), lintian: '' });
  expect(seen.index).toContain('data/three');
  expect(Number(seen.ours)).toBeLessThanOrEqual(Number(seen.gzip));
});

test('a deb that is packed in place holds nothing of its sub-packages, not even their folders', async () => {
  const command = `cd "$DESTDIR" && mkdir -p usr/include/sample usr/share/sample/empty && seq 9 >usr/share/sample/a
ln usr/share/sample/a usr/share/sample/b && ln usr/share/sample/a usr/include/sample/a.h`;
  const files = await project({
    'recipe.yml': `${metadata}split: [dev]\nbuild: {steps: [command: ${JSON.stringify(command)}]}`,
  });
  const built = await docker.build(files, await onWorker(deb.distro, 'deb'));
  const listing = (name: string) => `part ${name}; dpkg -L ${name} | grep -v /doc | sort | xargs; verify ${name}`;
  const script = `dpkg -i /built/*.deb >/dev/null; ${listing('sample')}; ${listing('sample-dev')}; part links; stat -c %h /usr/share/sample/b`;
  expect(Object.values(await judge(deb, { built }, script))).toEqual([
    '/. /usr /usr/share /usr/share/sample /usr/share/sample/a /usr/share/sample/b /usr/share/sample/empty',
    '/. /usr /usr/include /usr/include/sample /usr/include/sample/a.h /usr/share',
    '2',
  ]);
});

test('a rebuilt deb has the checksums of its files', async () => {
  const built = await docker.build(await recipe(''), await onWorker(deb.distro, 'deb'));
  const { sums } = await judge(
    deb,
    { built },
    `${deb.rebuild}; part sums; dpkg-deb --info "$(package /again)" md5sums`,
  );
  expect(sums).toContain('  usr/share/sample/data');
});

test('an rpm of many texts keeps the classes and the needs of its programs, and the time of its files', async () => {
  const command = `mkdir data && cd data && for one in $(seq 600); do echo a line of text >$one; done
    printf '#!/bin/sh\\n' >script && chmod +x script && cp /bin/true program`;
  const built = await docker.build(await recipe('', command), await onWorker(rpm.distro, 'rpm'));
  const query = (text: string) => `rpm -qp --qf '${text}' "$(package /built)"`;
  const seen = await judge(
    rpm,
    { built },
    `part classes; ${query('[%{BASENAMES} %{FILECLASS}\\n]')}; part needs; rpm -qpR "$(package /built)"
    part files; ${query('[%{FILEMTIMES}\\n]')} | sort -u; part package; ${query('%{BUILDTIME}')}`,
  );
  expect(seen.classes).toMatch(/^600 \n(.*\n)*program ELF.*\nscript POSIX shell script/m);
  expect(seen.needs).toMatch(/^\/bin\/sh\n(.*\n)*libc\.so\.6/m);
  expect(seen.package).toBe('946684800');
  expect(Number(seen.files)).toBeLessThan(946_684_800);
});

test.each([
  ['zstd', '.tar.zst'],
  ['xz:1', '.tar.xz'],
  ['none', '.tar'],
])('an archive with %s ends in %s, and its test finds its files', async (choice, suffix) => {
  const more = `compression: ${choice}\ntests: [files: {/usr/share/sample/data: {contains: ['1000']}}]`;
  const { out } = await docker.build(await recipe(more), await onWorker('portable', 'tar'));
  expect(await readdir(out)).toEqual([`sample_1.0.0-1_amd64${suffix}`]);
});

test.each([
  ['bullseye', 'zstd', 'the dpkg of Debian 11 cannot read zstd'],
  ['bookworm', 'gzip:10', '"10" is no level of gzip: choose 1 to 9'],
  ['bookworm', 'gz', 'choose zstd, xz, gzip or none'],
])('%s refuses %s', async (distro, choice, message) => {
  const build = await docker.tryBuild(await recipe(`compression: ${choice}`), await onWorker(distro, 'deb'));
  await expectFailure(build, message, `compression: ${choice}`);
});
