import { readdir } from 'node:fs/promises';
import { expect } from 'vitest';
import { docker } from './docker.ts';
import { dockerImage } from './images.ts';
import { metadata } from './recipes.ts';

const REPORT = `#!/bin/sh
until ip -4 -o address | grep -q dynamic; do sleep 1; done
say() { printf 'SAID %s: %s\\n' "$1" "$2" >/dev/console; }
say address "$(ip -4 -o address show dynamic | grep -o '10[0-9.]*' | head -n 1)"
say failed "$(systemctl --failed --no-legend --plain | xargs)"
say host "$(hostname) $(getent hosts "$(hostname)" | xargs)"
say gibibytes "$(df --block-size=1G --output=size / | tail -n 1 | xargs)"
say arguments "$(cat /proc/cmdline)"
say ports "$(ss -Hltun | grep -v ' 127[.]' | grep -oE ':[0-9]+ ' | sort -u | xargs)"
say apt "$(apt-config dump | grep -cE 'Retries|Check-(Date|Valid)')"
say neighbour "$(getent hosts db | xargs)"
say motd "$(cat /etc/motd)"
say id "$(cat /etc/machine-id)"
say key "$(cut -d ' ' -f 2 /etc/ssh/ssh_host_ed25519_key.pub) $(systemctl is-active ssh)"
say names "$(cat '/usr/share/é ü')"
say acls "$(getfacl -cpn /etc/secret /srv/shared /srv/shared/plain | xargs)"
say attribute "$(getfattr --only-values --absolute-names -n user.note /etc/motd)"
say automatic "$(apt-mark showauto | grep -cxE 'systemd-sysv|openssh-server')"
say kernel "$(uname -r)"
say ping "$(setpriv --reuid=65534 /usr/bin/capable /proc/self/status | sed -n 's/^CapEff:.0*//p')"
`;

const UNIT = `[Unit]
After=multi-user.target
SuccessAction=poweroff-immediate
FailureAction=poweroff-immediate
[Service]
Type=oneshot
ExecStart=/usr/bin/report
[Install]
WantedBy=multi-user.target
`;

const TOOLS = 'acl, attr, libcap2-bin';

/** The packages of the reporting system with the smallest kernel. Systems that have just these share a base and an initrd. */
export const SHARED_PACKAGES = `${TOOLS}, openssh-server, linux-image-cloud-amd64`;

/** A system that says on its console what it finds of itself, and stops. `more` are further lines of `system`. */
export function reportingRecipe(more = '', packages = 'openssh-server'): string {
  return `${metadata}sources:
  report: {inline: {file: {contents: ${JSON.stringify(REPORT)}, permissions: 0755}}}
  report.service: {inline: {file: {contents: ${JSON.stringify(UNIT)}}}}
  é ü: {inline: {file: {contents: kept}}}
artifacts:
  binaries: {report: }
  data_dirs: {é ü: }
  users: [{name: keeper}]
  systemd: {units: {report.service: {enable: true}}}
system:
  packages: [${TOOLS}, ${packages}]
  hostname: appliance
  kernel_args: [quiet, mitigations=off, systemd.show_status=0, systemd.mask=getty.target, note="$a 'b' %c \\c"]
  steps:
    - write: {path: /etc/motd, contents: Hello}
    - write: {path: /etc/hosts.local, contents: "10.0.0.5 db\\n"}
    - command: cp /usr/bin/cat /usr/bin/capable && setcap cap_net_raw=ep /usr/bin/capable
    - command: |
        setfattr -n user.note -v kept /etc/motd
        install -m 600 -g users /dev/null /etc/secret && setfacl -m u:www-data:rw /etc/secret
        install -D -m 644 /dev/null /srv/shared/plain && setfacl -m d:g:users:rwx /srv/shared
${more}`;
}

export function qemuImage(packages = 'qemu-system-x86 ovmf'): Promise<string> {
  const install = `apt-get update && apt-get install -y --no-install-recommends -o Dpkg::Options::=--force-unsafe-io`;
  return dockerImage('qemu', `RUN ${install} ${packages} gpgv qemu-utils`);
}

/** Checks the sums, runs a script that ends in QEMU among the files, and gives what the system said. */
export async function bootReport(out: string, script: string, image?: string): Promise<Record<string, string>> {
  const whole = `cd /out; sha256sum --check --strict *.sha256
    boot() { timeout 500 "$@" -m 1024 -display none -monitor none -serial stdio -no-reboot </dev/null; }\n${script}`;
  const { status, stdout, stderr } = await docker.run(image ?? (await qemuImage()), ['sh', '-ec', whole], {
    mounts: { '/out': out },
  });
  expect(status, `${stdout}${stderr}${await readdir(out)}`).toBe(0);
  const said = Object.fromEntries(
    [...stdout.matchAll(/SAID (\w+): ([^\r\n]*)/g)].map(([, name, value]) => [name, value]),
  );
  expect(said, stdout).toMatchObject({
    address: '10.0.2.15',
    failed: '',
    host: 'appliance 127.0.1.1 appliance',
    arguments: expect.stringContaining(`note="$a 'b' %c \\c"`),
    // SSH, and the clients of DHCP.
    ports: expect.stringMatching(/^:22( :546)? :68$/),
    // Those were the settings of the machine that built it.
    apt: '0',
    neighbour: '10.0.0.5 db',
    motd: 'Hello',
    id: expect.stringMatching(/^[0-9a-f]{32}$/),
    key: expect.stringMatching(/^AAAA\S+ active$/),
    names: 'kept',
    ping: '2000',
    acls: [
      'user::rw- user:33:rw- group::--- mask::rw- other::---',
      'user::rwx group::r-x other::r-x default:user::rwx default:group::r-x default:group:100:rwx default:mask::rwx default:other::r-x',
      'user::rw- group::r-- other::r--',
    ].join(' '),
    attribute: 'kept',
    // Or they would go with an old kernel, in `apt autoremove`.
    automatic: '0',
  });
  return said;
}
