import { describe, expect, test } from 'vitest';
import { formats, judge, onWorker } from '../harness/formats.ts';
import { docker, expectFailure, metadata, project } from '../harness/index.ts';

const files = {
  'src/install.sh': `cd "$1"; mkdir -p usr/bin etc/tickd usr/share/tickd lib/systemd/system usr/lib/sysusers.d usr/lib/tmpfiles.d
echo 'int main(void) { return 0; }' | cc -xc - -o usr/bin/tickd; cp usr/bin/tickd usr/bin/kept; ln usr/bin/tickd usr/bin/twin
install -o daemon -m 4755 usr/bin/kept usr/bin/was-daemon
touch etc/tickd/defaults etc/tickd/local usr/share/tickd/settings
printf '[Service]\\nExecStart=/usr/bin/tickd\\n[Install]\\nWantedBy=multi-user.target\\n' >lib/systemd/system/tickd.service
printf '%s\\n' '# ours' 'g clocks 340' "u tickd 341 \\"The ticker's\\" /var/lib/tickd" 'm tickd clocks' >usr/lib/sysusers.d/tickd.conf
echo 'd /var/cache/tickd 0750 tickd clocks -' >usr/lib/tmpfiles.d/tickd.conf
`,
  'recipe.yml': `${metadata}sources: {src: {context: {}, path: src}}
build: {steps: [{command: sh -e src/install.sh "$DESTDIR"}]}
artifacts:
  installed:
    /usr/bin/tickd: {user: tickd, permissions: 04750}
    /usr/bin/k*: {strip: false, linux_capabilities: [{name: cap_net_raw, effective: true, permitted: true}]}
    /usr/bin/was-daemon: {user: root}
    /var/log/tickd: {directory: true, user: tickd, group: clocks, permissions: 02770}
    /etc/tickd: {group: clocks, config: false}
    /etc/tickd/local: {config: true}
    /usr/share/tickd/settings: {config: true}
  systemd: {units: {tickd.service: {enable: true}}}
`,
};

const DECLARED = `part declared; getent passwd tickd; id -nG tickd; stat -c '%A %U:%G' /var/cache/tickd`;
const expected = "tickd:x:341:341:The ticker's:/var/lib/tickd:/usr/sbin/nologin\ntickd clocks\ndrwxr-x--- tickd:clocks";

describe.each(formats)('what a project installs, as $format', (tested) => {
  const { distro, format } = tested;

  test('is adjusted by its path, its unit is managed, and its accounts and folders are made', async () => {
    const built = await docker.build(await project(files), await onWorker(distro, format));
    expect(built.log).not.toContain('WARN');
    const configs = { deb: "dpkg-query -W -f '${Conffiles}\\n' sample | cut -d ' ' -f 2", rpm: 'rpm -qc sample' }[
      format
    ];
    const seen = await judge(
      tested,
      { built },
      `add /built; ${DECLARED}
      part modes; stat -c '%A %U:%G' /usr/bin/tickd /usr/bin/twin /usr/bin/was-daemon /var/log/tickd /etc/tickd/defaults
      part kept; getcap /usr/bin/kept; nm /usr/bin/kept /usr/bin/tickd 2>/dev/null | grep -c ' T main'
      part configs; ${configs}
      part unit; systemctl is-enabled tickd; remove sample; find /etc/systemd -name tickd.service`,
    );
    expect(seen).toEqual({
      declared: expected,
      modes: `-rwsr-x--- tickd:root\n-rwsr-x--- tickd:root\n-rwxr-xr-x root:root\ndrwxrws--- tickd:clocks\n-rw-r--r-- root:clocks`,
      kept: '/usr/bin/kept cap_net_raw=ep\n1',
      configs: '/etc/tickd/local\n/usr/share/tickd/settings',
      unit: 'enabled',
    });
  });

  test("brings the text of a licence that is a link, and leaves the system's folders open", async () => {
    const command = `cd $DESTDIR; (umask 077; mkdir -p opt/sample); chmod 755 opt/sample; mkdir -p usr/share/licenses/sample
    echo terms >/build/COPYING; ln -s /build/COPYING usr/share/licenses/sample`;
    const recipe = `${metadata}build: {steps: [{command: ${JSON.stringify(command)}}]}`;
    const built = await docker.build(await project({ 'recipe.yml': recipe }), await onWorker(distro, format));
    const script = 'rmdir /opt; add /built; part seen; stat -c %a /opt; cat /usr/share/licenses/sample/COPYING';
    expect(await judge(tested, { built }, script)).toEqual({ seen: '755\nterms' });
  });

  test('gets its accounts and folders without systemd too', async () => {
    const built = await docker.build(await project(files), await onWorker(distro, format));
    const script = `rm /usr/bin/systemd-sysusers /usr/bin/systemd-tmpfiles; add /built; ${DECLARED}`;
    expect(await judge(tested, { built }, script)).toEqual({ declared: expected });
  });

  test("makes the owners of a sub-package's files without the main package", async () => {
    const recipe = `${files['recipe.yml']}  users: [{name: keeper, uid: 321}]
packages: {logs: {description: Logs, files: [/var/log/tickd, /opt/tool]}}`.replace(
      '}]}\n',
      '}, {command: install -D -o 321 /dev/null $DESTDIR/opt/tool}]}\n',
    );
    const built = await docker.build(await project({ ...files, 'recipe.yml': recipe }), await onWorker(distro, format));
    const script = `package() { find /built -name 'sample-logs*.${format}'; }; add; part owners; stat -c %U /opt/tool /var/log/tickd`;
    expect(await judge(tested, { built }, script)).toEqual({ owners: 'keeper\ntickd' });
  });
});

test.each([
  ['installed:\n    /usr/bin/absent: {user: daemon}', 'no installed file matches "/usr/bin/absent"', 'absent'],
  ['systemd:\n    units:\n      absent.service:', 'is neither in the build folder nor an installed unit', 'absent'],
])('%j is refused at its line', async (entry, message, marked) => {
  const sample = await project({ 'recipe.yml': `${metadata}artifacts:\n  ${entry}` });
  await expectFailure(await docker.tryBuild(sample, await onWorker('bookworm', 'deb')), message, marked);
});
