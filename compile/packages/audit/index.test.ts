import { expect, test } from 'vitest';
import { stage } from '../../../test/harness/staging.ts';
import { deb } from '../../formats/deb/format.ts';
import { rpm } from '../../formats/rpm/format.ts';
import { tar } from '../../formats/tar/format.ts';
import { allowing, type Host } from '../../model/host.ts';
import { severityOf, type Warning } from '../../model/warnings.ts';
import type { AuditRules } from './check.ts';
import { audit } from './index.ts';

interface More {
  readonly format?: AuditRules;
  /** What watch.sh would have seen a step write beside $DESTDIR. */
  readonly outside?: readonly string[];
  readonly repository?: readonly string[];
}

async function findingsOf(
  keys: string,
  step: string,
  { format = deb, outside = [], repository = [] }: More = {},
): Promise<Warning[]> {
  const written = outside.map((path) => `printf '0\\toutside\\t%s\\n' ${path} >>../tinsmith-written;`).join('');
  const start = `mkdir -p $DESTDIR/usr/bin $DESTDIR/opt/app/bin; cd $DESTDIR; touch opt/app/data; ${written}`;
  const { build, pkg, list } = await stage(keys, start + step);
  const found: Warning[] = [];
  const host = allowing(allowing({ warn: (one) => void found.push(one) } as Host, { allow: repository }), build.recipe);
  audit({ build: { ...build, host }, pkg, format, steps: [], list });
  return found;
}

const verdicts = async (...args: Parameters<typeof findingsOf>) =>
  (await findingsOf(...args)).map((one) => `${severityOf(one)} ${one.name}`).join(', ');

const DEPENDS = 'dependencies: {runtime: [other]}';
const PROGRAM = "echo 'int main(void) { return 0; }' | cc -xc -";
const script = (line: string, path = 'usr/bin/a'): string => `printf '#!${line}\\n' | install -D /dev/stdin ${path}`;
const forMachine = (code: string, path: string): string =>
  `mkdir -p usr/libexec; ${PROGRAM} -o ${path}; printf '\\${code}' | dd of=${path} bs=1 seek=18 conv=notrunc status=none`;
const NODE = 'opt/app/node_modules';
/** A file for arm64, and one for this machine. */
const builds = (foreign: string, own: string): string =>
  `${forMachine('267', 'a')}; install -D a ${foreign}; ${PROGRAM} -o a; install -D a ${own}; rm a`;
const HIDDEN = `cc -xc /dev/null -shared -Wl,-soname,libx.so.1 -o opt/app/libx.so.1
  ${PROGRAM} -xnone -Wl,--no-as-needed opt/app/libx.so.1 -o usr/bin/a`;
const VENV = `ln -s /bin/sh opt/app/bin/python3; ln -s python3 opt/app/bin/python; ${script('%s/opt/app/bin/python', 'opt/app/bin/pip').replace(' |', ' $DESTDIR |')}`;
const LFS = 'printf "version https://git-lfs.github.com/spec/v1\\noid sha256:00\\nsize 9\\n"';
const UNIT = 'artifacts: {systemd: {units: {a.service: {enable: true}}}}';
const TIMED = 'artifacts: {systemd: {units: {a.service: {enable: true}, b.timer: {enable: true}}}}';
const DROP_IN = `mkdir -p lib/systemd/system/a.service.d; cd lib/systemd/system; touch a.service b.service
  printf '[Install]\\nWantedBy=timers.target\\n' | tee b.timer >a.service.d/install.conf`;

test.each<[string, string, string, More?]>([
  ['error dangling-link', '', 'ln -s absent usr/bin/a'],
  ['error dangling-link', '', 'ln -s absent usr/bin/a; ln -s a usr/bin/b'],
  ['error dangling-link', DEPENDS, 'ln -s /opt/app/bin/absent usr/bin/a'],
  ['error dangling-link', DEPENDS, 'ln -s a usr/bin/a'],
  ['warning dangling-link', DEPENDS, 'ln -s absent usr/bin/a'],
  ['warning dangling-link', 'scripts: {postinstall: touch /opt/app/made}', 'ln -s made opt/app/a'],
  ['warning dangling-link', '', 'ln -s /etc/app/own.conf opt/app/a'],
  ['warning dangling-link', '', 'ln -s /opt/vendor/tool usr/bin/a'],
  ['warning dangling-link', '', 'mkdir -p usr/share/man/man1; ln -s cli/b.1 usr/share/man/man1/a.1'],
  ['', '', VENV],
  ['warning dangling-link', '', 'ln -s /usr/bin/python3 opt/app/bin'],
  ['', '', 'ln -s /usr/bin/python3 opt/app/bin; touch opt/app/a.py'],
  ['error missing-interpreter', '', script('/usr/bin/oddsh')],
  ['error missing-interpreter', DEPENDS, script('/bin/sh\\r')],
  ['warning missing-interpreter', DEPENDS, script('/usr/bin/oddsh')],
  ['warning missing-interpreter', '', script('/usr/bin/guile'), { format: rpm }],
  ['warning missing-interpreter', '', script('/usr/bin/env /lib/init/init-d-script')],
  ['warning missing-interpreter', '', script('perl', 'opt/app/tools/a')],
  ['warning missing-interpreter', '', script('/usr/local/bin/oddsh'), { format: tar }],
  ['', '', script('/usr/bin/env -S -u PYTHONPATH python3')],
  ['error foreign-program', '', forMachine('267', 'usr/bin/a')],
  ['warning foreign-program', '', forMachine('003', 'usr/bin/a')],
  ['warning foreign-program', '', forMachine('267', 'usr/libexec/a')],
  ...[
    `${NODE}/a/build/Release/a.node`,
    `${NODE}/@esbuild/linux-arm64/esbuild`,
    `${NODE}/a/bin/a`,
    'opt/app/dist/a.node',
    'usr/lib/liba.so.1',
    'opt/app/site-packages/a/_b.cpython-311-aarch64-linux-gnu.so',
    'opt/app/site-packages/_b.abi3.so',
  ].map((path) => ['error foreign-program', '', builds(path, `${NODE}/ab/b.node`)]),
  ['', '', builds(`${NODE}/a/prebuilds/linux-arm64/a.node`, `${NODE}/a/prebuilds/linux-x64/a.node`)],
  ['', '', builds(`${NODE}/@img/a-linux-arm64/lib/a.node`, `${NODE}/@img/a-linux-x64/lib/a.node`)],
  ['', '', builds('opt/app/dist/a.linux-arm64-gnu.node', 'opt/app/dist/a.linux-x64-gnu.node')],
  ['', '', builds('usr/lib/aarch64-linux-gnu/liba.so.1', 'opt/app/b')],
  ['', '', builds(`${NODE}/a/fallbacks/helper`, `${NODE}/b/b.node`)],
  ['error build-rpath', '', `${PROGRAM} -o usr/bin/a -Wl,-rpath,/tmp/lib`],
  ['warning build-rpath', '', `${PROGRAM} -o opt/app/helper -Wl,-rpath,lib`],
  ['error unreachable-library', '', HIDDEN],
  ['error unreachable-library', '', `${HIDDEN} -Wl,-rpath,$OLDPWD; mv opt/app/libx.so.1 $OLDPWD`],
  ['warning unreachable-library', '', `${HIDDEN}; echo LD_LIBRARY_PATH=/opt/app >opt/app/env`],
  ['warning unreachable-library', 'image: {env: [LD_LIBRARY_PATH=/opt/app]}', HIDDEN],
  ['', '', `${HIDDEN} -Wl,-rpath,$DESTDIR/opt/app`],
  ['error destdir-in-file', '', 'printf "%s/usr/share\\0" $DESTDIR >opt/app/a'],
  ['warning destdir-in-file', '', 'printf "%s/usr/include/a.h\\0" $DESTDIR >opt/app/a'],
  ['error lfs-pointer', '', `${LFS} >opt/app/a`],
  ['error unusable-mode', '', 'touch usr/bin/a'],
  ['warning unusable-mode', '', 'touch usr/bin/sourced.sh'],
  ['warning unusable-mode', '', 'mkdir -p opt/a/lib; touch opt/a/lib/b; chmod 700 opt/a'],
  ['error world-writable', '', `${script('/bin/sh')}; chmod 777 usr/bin/a`],
  ['warning world-writable', '', 'chmod 666 opt/app/data'],
  ['error system-cache', '', 'install -Dm644 /dev/null etc/passwd'],
  ['warning system-cache', '', 'install -Dm644 /dev/null usr/share/glib-2.0/schemas/gschemas.compiled'],
  ['', '', 'install -Dm644 /dev/null usr/share/app/gschemas.compiled'],
  ['error cron-name', '', 'install -D /dev/null etc/cron.daily/a.sh'],
  ['', '', 'install -D /dev/null etc/cron.daily/a.sh', { format: rpm }],
  ['error unit-cannot-enable', UNIT, 'install -Dm644 /dev/null lib/systemd/system/a.service'],
  ['', TIMED, DROP_IN],
  [
    '',
    'noarch: true\nartifacts: {installed: {/opt/a: {auto_requires: false}}}',
    `${PROGRAM} -o opt/a; ${forMachine('136', 'opt/chip')}`,
  ],
  ['warning noarch-library', 'noarch: true', `${PROGRAM} -c -o ../a.o; ar rc opt/liba.a ../a.o`],
  ['error unknown-account', 'artifacts: {installed: {/opt/app/data: {user: www-data}}}', ':', { format: rpm }],
  ['error multi-arch', 'multi_arch: same', `${PROGRAM} -o usr/bin/a`],
  ['error unknown-account', 'artifacts: {installed: {/opt/app/data: {user: ghost}}}', ':'],
  ['warning unknown-account', 'artifacts: {installed: {/opt/app/data: {group: plugdev}}}', ':'],
  ['', 'allow: ["unknown-account:/opt"]\nartifacts: {installed: {/opt/app/data: {user: ghost}}}', ':'],
  ['error outside-destdir', '', ':', { outside: ['/usr/share/man/man1/a.1'] }],
  ['warning outside-destdir', '', ':', { outside: ['/usr/bin/tool', '/var/lib/dpkg/status'] }],
  ['warning outside-destdir', '', ':', { outside: ['/usr/local/cargo/registry/a'] }],
  ['warning outside-destdir', '', ':', { outside: ['/usr/local/app/data'] }],
  ['', 'artifacts: {binaries: {/usr/bin/true: }}', ':', { outside: ['/usr/bin/true'] }],
])('%j is the verdict on %j with %j', async (verdict, keys, step, more) =>
  expect(await verdicts(keys, step, more)).toBe(verdict),
);

test.each([
  ['', 'mkdir dev; touch dev/fuse', '/dev/fuse: removing the package would delete'],
  ['', 'mkdir -p lib/x usr/lib/x; touch lib/x/a usr/lib/x/a', '/lib/x/a (and /usr/lib/x/a): these are one path'],
  ['', 'mkdir bin; ln -s /usr/bin/env bin/env', '/bin/env (a link to /usr/bin/env): these are one path'],
  ['noarch: true', `${PROGRAM} -c -o opt/a.o`, '/opt/a.o: a "noarch" package cannot hold machine code'],
  [
    'packages: {data: {description: D, noarch: true, files: [/opt]}}',
    `${PROGRAM} -o opt/a`,
    'cannot hold machine code',
  ],
])('%j with %j is refused in every format', async (keys, step, message) => {
  for (const format of [deb, rpm, tar]) await expect(findingsOf(keys, step, { format })).rejects.toThrow(message);
});

test('a pattern allows the files that it matches and no other, however many a message leaves unnamed', async () => {
  const step = `for name in a b c d e f g 'z z'; do ${LFS} >"opt/app/$name"; done`;
  const subjects = async (keys: string, more?: More) =>
    (await findingsOf(keys, step, more)).map(({ message }) => message.split(':')[0]);
  expect(await subjects('allow: ["lfs-pointer:/opt/app/?"]')).toEqual(['/opt/app/z z']);
  expect(await subjects('allow: ["lfs-pointer:opt/**", "lfs-pointer:!/opt/app/[ab]"]')).toEqual([
    '/opt/app/a, /opt/app/b',
  ]);
  expect(await subjects('allow: ["lfs-pointer:/opt/app/z z"]', { repository: ['lfs-pointer:**/?'] })).toEqual([]);
  expect(await subjects('allow: ["thin-archive:/opt"]')).toEqual([expect.stringMatching(/ and 3 more$/)]);
});
