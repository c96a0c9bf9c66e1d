import type { Path } from './text.ts';

const TRIPLET = '[a-z0-9_]+-linux-(gnu|musl)(eabi|eabihf|abi64|abin32|x32)?';

/**
 * The folders that belong to the system, or to a package that collects the files of others. A package puts files there,
 * but never owns them or sets their owner. A list, so that the result does not depend on what a worker has installed.
 * The keys are regular expressions, in which a dot is a dot; each value names the shared folders directly below.
 */
const BELOW: Readonly<Record<string, string>> = {
  '': 'bin boot dev etc home lib lib32 lib64 media mnt opt proc root run sbin srv sys tmp usr var',
  '/etc': `NetworkManager X11 alternatives apparmor.d apt audit bash_completion.d binfmt.d cron.(d|hourly|daily|weekly|monthly|yearly) dbus-1 default dnf
    environment.d firewalld init.d ld.so.conf.d logrotate.d modprobe.d modules-load.d opt pam.d pki polkit-1 profile.d
    rc.d rpm rsyslog.d security selinux skel ssh ssl sudoers.d sysconfig sysctl.d systemd sysusers.d tmpfiles.d udev xdg
    yum.repos.d`,
  '/etc/(NetworkManager|apt|audit|dbus-1|dnf|polkit-1|rc.d|security|ssh|udev)': '[^/]+.d',
  '/etc/(pki|pki/tls|ssl)': 'ca-trust ca-trust/source ca-trust/source/anchors certs private rpm-gpg tls',
  '/etc/xdg': 'autostart',
  '(/etc|/lib|/usr/lib)/systemd': '(system|user)(-preset|-generators)? (system|user)/[^/]+.target.wants network',
  '/usr': 'local',
  '/usr(/local)?': 'bin etc games include lib lib32 lib64 libexec sbin share src',
  '(/usr|/usr/local)?/lib(64)?': `${TRIPLET} (${TRIPLET}/)?(cmake|pkgconfig|security) binfmt.d debug environment.d
    firewalld(/services)? firmware locale modprobe.d modules modules-load.d node_modules perl5 rpm(/macros.d)?
    python([0-9]+(.[0-9]+t?)?)?(/(site|dist)-packages)? sysctl.d systemd sysusers.d tmpfiles.d udev(/rules.d|/hwdb.d)?`,
  '/usr(/local)?/share': `aclocal applications bash-completion(/completions)? ca-certificates cmake dbus-1(/[^/]+)? doc
    fish(/vendor_[a-z]+.d)? fonts icons(/hicolor(/[^/]+){0,2})? info keyrings licenses lintian(/overrides)?
    locale(/[^/]+){0,2} man(/[^/]+){0,2} metainfo mime(/packages)? misc perl5 pixmaps pkgconfig
    polkit-1(/actions|/rules.d)? selinux(/packages)? zsh(/site-functions|/vendor-completions)?`,
  '/var': 'cache lib local lock log mail opt run spool tmp',
};

const EXPRESSIONS = Object.entries(BELOW).map(([parent, names]) => `${parent}/(${names.split(/\s+/).join('|')})`);
const ANY = new RegExp(`^(${EXPRESSIONS.join('|').replaceAll('.', '[.]')})$`);

export function isSystemFolder(path: string): boolean {
  return ANY.test(path);
}

/** Matches the start of a path in a folder of configuration files. awk reads it too. */
export const IN_CONFIGURATION_FOLDER = '^(/usr/local|/opt/[^/]+)?/etc/';

/** The folder above a path whose files are configuration files by default, if there is one. */
export function configurationFolder(path: Path): Path | undefined {
  return path.match(IN_CONFIGURATION_FOLDER)?.[0].slice(0, -1);
}
