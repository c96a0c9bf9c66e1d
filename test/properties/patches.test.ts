/** patch.sh reads a folder's series and its patches' headers. A `patch` that accepts everything stands in for the real one. */
import { spawnSync } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { PRELUDE } from '../../compile/exec/program.ts';
import { patchProgram } from '../../compile/sources/patches.ts';
import { writeFiles } from '../harness/files.ts';
import { seeded } from '../harness/seeded.ts';

const cwd = await mkdtemp(`${tmpdir()}/tinsmith-patches-`);
afterAll(() => rm(cwd, { recursive: true }));
await writeFiles(cwd, {
  'bin/patch': { contents: '#!/bin/sh\n', mode: 0o755 },
  outside: '',
  ...patchProgram.files,
  ...PRELUDE,
});

async function run(series: string, header: string) {
  await writeFiles(cwd, { 'patches/series': series, 'patches/a': `${header}\n--- a/file\nFormats: rpm\n` });
  const args = [`./${patchProgram.main}`, '.', '1', 'patches/', '1.0', 'bookworm', 'deb'];
  return spawnSync('sh', args, { cwd, env: { PATH: `${cwd}/bin:${process.env.PATH}` }, encoding: 'utf8' });
}

const textOf = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces, ' ', '\t', '\n', '\r\n', '\\', '*', 'é', '\0')).map((parts) => parts.join(''));

test('a header decides by its list of distros, whatever stands around it', async () => {
  const noise = textOf('Subject:', 'bookworm', ',', ':', '[');
  const distros = fc.subarray(['bookworm', 'Bookworm', 'bookworm-backports', 'trixie', 'book*']);
  const property = fc.asyncProperty(noise, distros, fc.constantFrom(' ', ', ', '\n '), async (other, listed, gap) => {
    const { status, stdout } = await run('a', `${other}\nDistributions: ${listed.join(gap)}\nOther: ${other}`);
    const applies = listed.some((name) => name.toLowerCase() === 'bookworm');
    expect([status, stdout.split(' ')[0]]).toEqual([0, applies ? 'applying' : 'skipping']);
  });
  await fc.assert(property, seeded(20));
});

test('a series names patches of its own folder, or is refused', async () => {
  const property = fc.asyncProperty(textOf('a', 'a\n', '../outside\n', './', '/', '-p0', '-R', '#'), async (series) => {
    const { status, stdout, stderr } = await run(series, '');
    expect(status === 0 || (status === 1 && stderr.startsWith('error: '))).toBe(true);
    expect(stdout).not.toContain('outside');
  });
  await fc.assert(property, { ...seeded(20), examples: [['../outside']] });
});
