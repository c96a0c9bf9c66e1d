import { mkdir, readdir, readFile } from 'node:fs/promises';
import { beforeAll, describe, expect, test } from 'vitest';
import { run } from '../../cli/system/run.ts';
import { buildkitd, docker, type Project, project, scratchFolder, upstreamTarball } from '../harness/index.ts';

let lua: Project;

beforeAll(async () => {
  lua = await project({ 'recipe.yml': await readFile('bench/lua.yml', 'utf8') });
  await mkdir(`${lua.dir}/lua`);
  const tarball = await upstreamTarball('l/lua5.4/lua5.4_5.4.4.orig.tar.gz');
  await run(['tar', '-xf', tarball, '-C', `${lua.dir}/lua`, '--strip-components=1']);
});

describe.each([docker, buildkitd])('Lua 5.4.4 on $name', (engine) => {
  test('becomes a deb that dpkg installs, with its symbols apart', async () => {
    const { out } = await engine.build(lua, { target: 'bookworm/deb' });
    expect(await readdir(out)).toEqual(
      expect.arrayContaining(['lua-bench_5.4.4-debian12u1_amd64.deb', 'lua-bench-dbgsym_5.4.4-debian12u1_amd64.deb']),
    );
    const script =
      'dpkg -i /in/*.deb >&2 && lua -e "print(6*7)" && dpkg-query -Wf \'${Depends}\\n\' lua-bench && dpkg -L lua-bench lua-bench-dbgsym';
    const { stdout } = await docker.run('debian:bookworm', ['sh', '-c', script], { mounts: { '/in': out } });
    expect(stdout).toMatch(/^42\nlibc6 \(>= 2\.\d+\)\n/);
    expect(stdout).toContain('/usr/share/man/man1/lua.1.gz\n');
    expect(stdout).toContain('/usr/share/doc/lua-bench/NOTE\n');
    expect(stdout.match(/\.build-id\/..\/\w+\.debug/g)).toHaveLength(2);
  });

  test('becomes an image that holds Lua, libc and their database, and no more', async () => {
    const image = await engine.image(lua, { target: 'bookworm/container' });
    expect((await engine.store.run(image, ['-e', 'print(6*7)'])).stdout).toBe('42\n');

    const root = await scratchFolder();
    const container = (await engine.store.cli(['create', image])).stdout.trim();
    await engine.store.cli(['export', '--output', `${root}.tar`, container]);
    await engine.store.cli(['rm', container]);
    await run(['tar', '-xf', `${root}.tar`, '-C', root]);
    expect((await readFile(`${root}.tar`)).length).toBeLessThanOrEqual(15_200_000);
    const installed = await run([
      'dpkg-query',
      `--admindir=${root}/var/lib/dpkg`,
      '-Wf',
      '${Package} ${db:Status-Status},',
    ]);
    expect(installed).toBe(
      'base-files installed,gcc-12-base installed,libc6 installed,libgcc-s1 installed,lua-bench installed,',
    );
    expect(await readFile(`${root}/usr/lib/os-release`, 'utf8')).toContain('VERSION_ID="12"');
    expect(await readdir(`${root}/usr/bin`)).toEqual(['lua', 'luac']);
  });
});
