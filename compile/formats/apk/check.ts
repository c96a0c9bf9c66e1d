import { posix } from 'node:path';
import { configurationFolder, type Listed } from '../../../pack/index.ts';
import { locate } from '../../../spec/index.ts';
import type { Build } from '../../model/build.ts';
import type { Check, Surroundings } from '../../packages/audit/check.ts';
import type { Unit } from '../../packages/contents.ts';
import type { Package } from '../../packages/package.ts';
import {
  checkPlainRelations,
  checkRelease,
  controlCharacters,
  doWithout,
  formerNames,
  hiddenAtTheTop,
  leaveOutTexts,
  refuseBareEquals,
  refusePurgeOnRename,
} from '../kit/limits.ts';
import { RELATION_NAME } from './relations.ts';

export function checkApk(build: Build, pkg: Package): void {
  const { recipe } = build;
  checkRelease(build, pkg, 'an apk');
  checkPlainRelations(pkg, RELATION_NAME, 'apk');
  refuseBareEquals(pkg, 'apk');
  refusePurgeOnRename(build, pkg, 'apk');

  if (pkg.epoch) doWithout(build, 'an apk has no epoch, so its version alone orders it', locate(recipe, 'epoch'));
  for (const { name, at } of [...pkg.relations.recommends, ...pkg.relations.suggests])
    doWithout(build, `apk has no optional dependencies, so it leaves out ${name}`, at);
  leaveOutTexts(build, 'an apk', ['section', 'changelog']);
}

const INIT_SCRIPT = /^\/etc\/init\.d\/[^/]+$/;

function unitNamed(name: string, { holder }: Surroundings): Unit | undefined {
  return holder.units.find((unit) => unit.name === name);
}

function unitOf({ path }: Listed, around: Surroundings): Unit | undefined {
  return /\/systemd\/system\/[^/]+$/.test(path) ? unitNamed(posix.basename(path), around) : undefined;
}

export const apkChecks: readonly Check[] = [
  hiddenAtTheTop,
  controlCharacters,
  {
    name: 'unmanaged-unit',
    message: 'nothing enables, restarts or stops this init script: list NAME.service under "artifacts.systemd.units"',
    finds: ({ path, kind }, around) =>
      kind === 'file' && INIT_SCRIPT.test(path) && !unitNamed(`${posix.basename(path)}.service`, around),
  },
  {
    name: 'unusable-mode',
    message: 'OpenRC cannot run this init script: give it "permissions: 0755"',
    finds: ({ path, kind, mode }) => kind === 'file' && INIT_SCRIPT.test(path) && !(mode & 0o100),
  },
  {
    name: 'unit-cannot-enable',
    message: 'Alpine has no systemd: for NAME.service, package an OpenRC script as /etc/init.d/NAME',
    finds(entry, around) {
      const { enable, start, name = '' } = unitOf(entry, around) ?? {};
      return (enable || start) && !around.installedAt(`/etc/init.d/${name.replace(/\.service$/, '')}`);
    },
    at: (entry, around) => unitOf(entry, around)?.at,
  },
  {
    // apk removes the old package before a script of the new one could save the file.
    name: 'unsafe-upgrade',
    message:
      'apk deletes an edited file outside /etc with the package that this one replaces, unless that came from this Tinsmith: first publish a release under the old name',
    finds({ path, kind, category }, { holder }) {
      const [former] = formerNames(holder);
      const isOutside = kind === 'file' && category === 'config' && !path.startsWith('/etc/');
      return isOutside && former && `of ${former.name}`;
    },
    at: (_, { holder }) => formerNames(holder)[0]?.at,
  },
  {
    name: 'left-out',
    message:
      'apk keeps the edits of every file in /etc, /usr/local/etc and /opt/NAME/etc, and of no other, whatever "config" says: move the file, or remove that key',
    finds: ({ path, kind, category }) =>
      kind === 'file' && (category === 'config') !== (configurationFolder(path) !== undefined) && category !== 'unit',
    // Elsewhere, an upgrade overwrites the user's edits.
    onlyWarns: ({ path }) => configurationFolder(path) !== undefined,
  },
];
