/** Writes what makepkg would, which refuses to run as root and cannot take a finished tree. */

import { gzipSync } from 'node:zlib';
import { chained, mapLazily } from '../../collections.ts';
import { type Chunks, chunksOfText, hashOf } from '../../files/file-system.ts';
import { fileOf, type Member, tarOf } from '../../files/tar.ts';
import { bytesOf, type Path } from '../../files/text.ts';
import { needsOf, offersOf, spellNeeds, spellOffers } from '../../needs/needs.ts';
import { writeCompressed } from '../../packing/compress.ts';
import { type Field, fieldsText, type PackJob, readList } from '../../packing/job.ts';
import { installedSize, membersOf, ownedByRoot } from '../../packing/members.ts';
import { scriptNeeds } from '../../scripts/interpreters.ts';
import type { Scripted } from '../../scripts/scripted.ts';
import { filesOf, type Listed, symbolsOf } from '../../staging/file-list.ts';
import type { System } from '../../system.ts';
import { buildinfoOf } from './buildinfo.ts';
import { onArch } from './layout.ts';
import { pacmanNeeds, pacmanOffers } from './relations.ts';
import { installScript } from './scripts.ts';

export interface PacmanPackage {
  readonly name: string;
  readonly file: string;
  /** Those of `.PKGINFO` that the recipe alone decides. */
  readonly fields: readonly Field[];
  readonly changelog: string;
}

export interface PacmanJob extends PackJob {
  /** With the epoch and the revision. */
  readonly version: string;
  readonly bits: number;
  readonly unitFolder: Path;
  readonly packages: readonly (PacmanPackage & Scripted & { readonly dependencies: readonly string[] })[];
  /** For the symbols of all. */
  readonly debug: PacmanPackage;
}

export async function packPacman(job: PacmanJob, system: System): Promise<void> {
  const list = readList(system.files, job.staged);
  for (const pkg of job.packages) {
    const files = filesOf(list, pkg.name);
    const needs = spellNeeds(
      [...(job.autoRequires ? needsOf(files) : []), ...scriptNeeds(pkg)],
      pacmanNeeds(job.version, pkg.dependencies),
    );
    const fields = [
      ...pkg.fields,
      ...spellOffers(offersOf(files), pacmanOffers(job.bits)).map((one): Field => ['provides', one]),
      ...files
        .filter(({ category }) => category === 'config')
        .map((one): Field => ['backup', onArch(one).path.slice(1)]),
      ...needs.map((one): Field => ['depend', one]),
    ];
    const install = installScript(pkg, { accounts: job.accounts, list }, job.unitFolder);
    await writePackage(job, system, { ...pkg, fields }, files, install);
  }
  if (symbolsOf(list).length > 0) await writePackage(job, system, job.debug, symbolsOf(list), '');
}

async function writePackage(
  job: PacmanJob,
  system: System,
  { name, file, fields, changelog }: PacmanPackage,
  entries: readonly Listed[],
  install: string,
): Promise<void> {
  const members = membersOf(system.files, job, entries, onArch);
  const info: Field[] = [
    ['pkgname', name],
    ['pkgver', job.version],
    ['builddate', `${job.time}`],
    ['size', `${installedSize(members)}`],
    ...fields,
  ];
  const texts = Object.entries({
    '.BUILDINFO': buildinfoOf(info),
    '.CHANGELOG': changelog,
    '.INSTALL': install,
    '.PKGINFO': fieldsText(info),
  });
  const own = texts.flatMap(([path, text]) => (text ? fileOf(path, text, job.time) : []));
  // In a file, its pieces are joined without being in memory twice.
  const mtree = `${system.scratch}/mtree`;
  system.files.write(mtree, mtreeOf(chained(own, members)));
  const tree = fileOf('.MTREE', gzipSync(system.files.read(mtree) ?? ''), job.time);
  await writeCompressed(
    system,
    `${job.out}/${file}`,
    tarOf(chained([tree], own, mapLazily(members, ownedByRoot))),
    job.compression,
  );
}

const TYPES = { file: 'file', 'hard link': 'file', link: 'link', folder: 'dir', pipe: 'fifo' };

/** What `pacman -Qkk` compares with. See mtree(5). */
function mtreeOf(members: Iterable<Member>): Chunks {
  const escaped = (path: Path): string =>
    path.replace(/[^!-~]|[#=\\]/gu, (char) =>
      [...bytesOf(char)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join(''),
    );
  const lines = mapLazily(members, ({ path, kind, user, uid, group, gid, mode, time, size, target, contents }) => {
    const type = TYPES[kind];
    const more = {
      file: () => ` size=${size} md5digest=${hashOf('md5', contents())} sha256digest=${hashOf('sha256', contents())}`,
      link: () => ` link=${escaped(target)}`,
    }[type];
    // The next release's script reads the names.
    const names = `${uid && user ? ` uname=${user}` : ''}${gid && group ? ` gname=${group}` : ''}`;
    return `./${escaped(path)} type=${type} uid=${uid} gid=${gid}${names} mode=${mode.toString(8)} time=${time}.0${more?.() ?? ''}\n`;
  });
  return chunksOfText(chained(['#mtree\n'], lines));
}
