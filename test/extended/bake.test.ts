import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { dockerDaemon } from '../harness/daemons.ts';
import { docker, example, filesIn } from '../harness/index.ts';
import { takeTurn } from '../harness/turns.ts';

test("one bake makes five formats from Debian's own tools, and compiles once for each libc and layout", async () => {
  const { dir, write } = await example('everywhere');
  const id = randomUUID();
  const makefile = await readFile(`${dir}/src/Makefile`, 'utf8');
  await write({
    'src/Makefile': makefile.replace('where.c\n', () => `where.c\n\t@echo ${id} $(libdir) $$(date +%N)\n`),
  });
  const online = ['deb', 'rpm', 'apk', 'pacman', 'eopkg'].map((name) => `target "${name}" { network = "host" }\n`);
  await write({ 'docker-bake.override.hcl': online.join('') });
  const bake = ['buildx', 'bake', '--progress=plain', '--allow=network.host'];
  const { status, stderr } = await takeTurn(dockerDaemon, true, () => docker.cli(bake, { cwd: dir }));
  expect(status, stderr).toBe(0);

  expect(Object.keys(await filesIn(`${dir}/out`))).toEqual(
    expect.arrayContaining([
      'deb/tinsmith-where_1.0.0-debian12u1_amd64.deb',
      'rpm/RPMS/x86_64/tinsmith-where-1.0.0-1.x86_64.rpm',
      'apk/tinsmith-where-1.0.0-r1.apk',
      'pacman/tinsmith-where-1.0.0-1-x86_64.pkg.tar.zst',
      'eopkg/tinsmith-where-1.0.0-1-1-x86_64.eopkg',
    ]),
  );
  // The rpm and the eopkg share one.
  const compiled = [...new Set(stderr.match(new RegExp(`${id} /\\S+ \\d+`, 'g')))].map((line) => line.split(' ')[1]);
  expect(compiled.sort()).toEqual(['/usr/lib', '/usr/lib', '/usr/lib/x86_64-linux-gnu', '/usr/lib64']);
});
