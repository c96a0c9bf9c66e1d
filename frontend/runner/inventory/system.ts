/** What the distro's package manager has installed in this root. */
import { existsSync } from 'node:fs';
import { DATABASE, fieldOf, parseStatus } from '../../../compile/formats/deb/database.ts';
import { installedRpms } from '../../../compile/formats/rpm/database.ts';
import type { Inventory, SystemPackage } from '../../../compile/outputs/sbom/component.ts';
import { filesBelow, readIfFile } from './walk.ts';

export function systemOf(): Inventory['system'] {
  const text = (readIfFile('/etc/os-release') ?? readIfFile('/usr/lib/os-release'))?.toString() ?? '';
  const [id, version = ''] = ['ID', 'VERSION_ID'].map(
    (key) => new RegExp(`^${key}=["']?([^"'\\s]*)`, 'm').exec(text)?.[1],
  );
  return id ? { id, version } : undefined;
}

export function systemPackages(): SystemPackage[] {
  const key = ({ type, name, architecture, version }: SystemPackage): string =>
    [type, name, architecture, version].join(' ');
  return [...debs(), ...rpms(), ...apks()].sort((a, b) => (key(a) < key(b) ? -1 : 1));
}

function debs(): SystemPackage[] {
  // Google's distroless images have a file for each.
  const folder = `${DATABASE}/status.d`;
  const single = existsSync(folder) ? filesBelow(folder, (path) => path.endsWith('.md5sums')) : [];
  const texts = [`${DATABASE}/status`, ...single.map(({ real }) => real)].map(
    (path) => readIfFile(path)?.toString() ?? '',
  );
  return texts
    .flatMap(parseStatus)
    .filter(({ name, stanza }) => name && !/(config-files|not-installed)$/.test(fieldOf(stanza, 'Status')))
    .map(({ name, stanza }) => {
      const version = fieldOf(stanza, 'Version');
      const [, source = name, sourceVersion = version] = /^(\S+)(?: \((.*)\))?/.exec(fieldOf(stanza, 'Source')) ?? [];
      const architecture = fieldOf(stanza, 'Architecture');
      return { type: 'deb', name, version, architecture, source: { name: source, version: sourceVersion } };
    });
}

function rpms(): SystemPackage[] {
  return installedRpms(readIfFile).map(({ source, ...rest }) => {
    const [, name, version = ''] = /^(.*)-([^-]+-[^-]+)\.(?:no)?src\.rpm$/.exec(source) ?? [];
    return { type: 'rpm', ...rest, source: name ? { name, version } : undefined };
  });
}

function apks(): SystemPackage[] {
  const text = (readIfFile('/lib/apk/db/installed') ?? readIfFile('/usr/lib/apk/db/installed'))?.toString() ?? '';
  return text.split('\n\n').flatMap((record): SystemPackage[] => {
    const [name, version = '', architecture = '', license, origin] = [...'PVALo'].map(
      (letter) => new RegExp(`^${letter}:(.*)`, 'm').exec(record)?.[1],
    );
    return name
      ? [{ type: 'apk', name, version, architecture, license, source: { name: origin ?? name, version } }]
      : [];
  });
}
