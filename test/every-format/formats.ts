/** Each format as a user meets it. */
import { alpineImage, alpineStandIn } from '../harness/alpine.ts';
import type { BuildOptions } from '../harness/engine.ts';
import { onWorker, PACMAN_DATABASE } from '../harness/formats.ts';

export interface JudgedFormat {
  /** The target of its packages. */
  readonly target: string;
  readonly distro: string;
  /** The options that build those, or another output. */
  options(output?: string, more?: BuildOptions): Promise<BuildOptions>;
  /** Where they are installed, if not on the worker. */
  system?(): Promise<string>;
  /**
   * Defines, for the packages of a FOLDER but for their symbols, `add FOLDER`, and `upgrade FOLDER`, which never goes down.
   * For a NAME, it defines `remove`, `verify`, which prints what is amiss, `summary`, and `is_enabled` of a service.
   */
  readonly commands: string;
  /** Ends the names of the packages of `split: [dev]`, and of the symbols. */
  readonly dev: string;
  readonly symbols: string;
  /** Of its package URLs. */
  readonly type: string;
  /** `manager` where only readers of its files are at hand. */
  readonly lacks: readonly ('scripts' | 'manager' | 'verify' | 'linter' | 'owners in its database')[];
}

const SYSTEMD = 'is_enabled() { systemctl -q is-enabled "$1.service"; }';

function ofDistro(distro: string, format: string): Pick<JudgedFormat, 'target' | 'distro' | 'options'> {
  const prefix = distro === 'portable' ? `${format}/` : '';
  return {
    target: `${distro}/${format}`,
    distro,
    options: (output, more) => onWorker(distro, output ? prefix + output : format, more),
  };
}

export const deb: JudgedFormat = {
  ...ofDistro('bookworm', 'deb'),
  commands: `add() { apt-get install -y -o Dpkg::Options::=--force-confold $(find "$1" -name '*.deb' ! -name '*-dbgsym_*') >&2; }
    upgrade() { add "$1"; }
    remove() { apt-get remove -y "$@" >&2; }
    verify() { dpkg --verify "$1"; }
    summary() { dpkg-query -W -f '\${binary:Summary}' "$1"; }
    ${SYSTEMD}`,
  ...{ dev: 'dev', symbols: 'dbgsym', type: 'deb', lacks: [] },
};

const RPM = `rpms() { find "$1/RPMS" -name '*.rpm' ! -name '*-debuginfo-*'; }
  verify() { rpm --verify "$1"; }
  summary() { rpm -q --qf '%{SUMMARY}' "$1"; }
  ${SYSTEMD}`;

export const rpm: JudgedFormat = {
  ...ofDistro('almalinux9', 'rpm'),
  commands: `${RPM}
    add() { dnf --releasever=9 install -y $(rpms "$1") >&2; }
    upgrade() { dnf --releasever=9 upgrade -y $(rpms "$1") >&2; }
    remove() { dnf --releasever=9 remove -y --noautoremove "$@" >&2; }`,
  ...{ dev: 'devel', symbols: 'debuginfo', type: 'rpm', lacks: [] },
};

export const sles: JudgedFormat = {
  ...rpm,
  ...ofDistro('sles15', 'rpm'),
  commands: `${RPM}
    add() { zypper --non-interactive install --allow-unsigned-rpm $(rpms "$1") >&2; }
    upgrade() { add "$1"; }
    remove() { zypper --non-interactive remove "$@" >&2; }`,
  lacks: ['linter'],
};

const withAlpine = async (image: Promise<string>, more: BuildOptions = {}): Promise<BuildOptions> => ({
  ...more,
  contexts: { 'alpine:latest': `docker-image://${await image}`, ...more.contexts },
});

export const apk: JudgedFormat = {
  ...ofDistro('portable', 'apk'),
  options: async (output, more) => ofDistro('portable', 'apk').options(output, await withAlpine(alpineImage(), more)),
  system: alpineImage,
  commands: `apks() { find "$1" -name '*.apk' ! -name '*-dbg-*'; }
    add() { apk add --allow-untrusted $(apks "$1") >&2; }
    upgrade() { apk add --simulate --allow-untrusted $(apks "$1") | grep -q Upgrading && add "$1"; }
    remove() { apk del "$@" >&2; }
    verify() { apk info -qL "$1" >/tmp/own; apk audit --system --check-permissions | cut -c 3- | grep -xFf /tmp/own || :; }
    summary() { apk info -d "$1" | sed -n 2p; }
    is_enabled() { rc-update show default | grep -qw "$1"; }`,
  ...{ dev: 'dev', symbols: 'dbg', type: 'apk', lacks: [] },
};

export const alpine: JudgedFormat = {
  ...apk,
  ...ofDistro('alpine', 'apk'),
  options: async (output = 'apk', more) => ({
    ...(await withAlpine(alpineStandIn(), more)),
    target: `alpine/${output}`,
  }),
};

export const pacman: JudgedFormat = {
  ...ofDistro('portable', 'pacman'),
  commands: `sed -i '/^CheckSpace/d' /etc/pacman.conf; ${PACMAN_DATABASE}
    pkgs() { find "$1" -name '*.pkg.tar.zst' ! -name '*-debug-*'; }
    add() { pacman -U --noconfirm $(pkgs "$1") >&2; }
    upgrade() { ! echo n | pacman -U $(pkgs "$1") 2>&1 | grep downgrading && add "$1"; }
    remove() { pacman -R --noconfirm "$@" >&2; }
    verify() { pacman -Qkk "$1" 2>&1 | grep -v ' total files, ' || :; }
    summary() { COLUMNS=0 pacman -Qi "$1" | sed -n 's/^Description *: //p'; }
    ${SYSTEMD}`,
  ...{ dev: 'devel', symbols: 'debug', type: 'alpm', lacks: ['owners in its database'] },
};

export const eopkg: JudgedFormat = {
  ...ofDistro('portable', 'eopkg'),
  commands: `add() {
      for file in $(find "$1" -name '*.eopkg' ! -name '*-dbginfo-*'); do read-eopkg add "$file"; done
      echo /usr/lib64 >/etc/ld.so.conf.d/lib64.conf; ldconfig
      { systemd-sysusers; systemd-tmpfiles --create; } >&2
    }
    upgrade() { add "$1"; }
    remove() { for name; do read-eopkg remove "$name"; done; }
    verify() { read-eopkg verify "$1"; }
    summary() { read-eopkg show "$1" Summary; }`,
  ...{ dev: 'devel', symbols: 'dbginfo', type: 'generic', lacks: ['scripts', 'manager', 'verify'] },
};
