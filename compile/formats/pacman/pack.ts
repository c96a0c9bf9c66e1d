/** Writes what makepkg would, which refuses to run as root and cannot take a finished tree. */
import { gzipSync } from 'node:zlib';
import type { Compression } from '../../../spec/index.ts';
import { OUT_DIR } from '../../model/paths.ts';
import type { Listed } from '../../packages/staging/file-list.ts';
import { librariesOf, needsOf } from '../kit/needs.ts';
import { hashOf, installedSize, membersOf, type PackingEach, SCRIPTS_DIR, stagedPackages } from '../kit/staged.ts';
import { fileOf, type Member, tarOf } from '../kit/tar.ts';
import { bytes, compressor, type Task, type Workshop } from '../kit/task.ts';
import { onArch } from './layout.ts';

export type Field = readonly [key: string, value: string];

export interface Described {
  readonly name: string;
  readonly file: string;
  /** Those of `.PKGINFO` that the recipe alone decides. */
  readonly fields: readonly Field[];
  readonly changelog: string;
}

export interface PackJob extends PackingEach<Described> {
  /** With the epoch and the revision. */
  readonly version: string;
  readonly bits: number;
  readonly compression: Compression;
}

export const packTask: Task<PackJob> = {
  name: 'pack pacman',
  async run(job, shop) {
    for (const [one, entries] of stagedPackages(shop, job)) {
      const found = one === job.debug ? [] : foundIn(job, entries);
      await writePackage(job, shop, { ...one, fields: [...one.fields, ...found] }, entries);
    }
    return undefined;
  },
};

/** Arch's packages of the interpreters that not every system has. */
export const INTERPRETERS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    perl: 'perl',
    python: 'python',
    python3: 'python',
    ruby: 'ruby',
    node: 'nodejs',
    zsh: 'zsh',
    lua: 'lua',
  }),
);

function foundIn({ version, bits, autoRequires }: PackJob, entries: readonly Listed[]): Field[] {
  const { siblings, interpreters } = needsOf(entries);
  const needs = [
    ...siblings.map((name) => `${name}=${version}`),
    ...interpreters.flatMap((name) => INTERPRETERS.get(name) ?? []),
  ];
  const provides = librariesOf(entries).flatMap(({ soname }) => {
    const [, name, number] = /^(.*\.so)\.([\d.]+)$/.exec(soname) ?? [];
    return name ? `${name}=${number}-${bits}` : [];
  });
  const configs = entries.filter(({ role, kind }) => role === 'config' && kind === 'file');
  return [
    ...provides.map((one): Field => ['provides', one]),
    ...configs.map((entry): Field => ['backup', onArch(entry).path.slice(1)]),
    ...(autoRequires ? needs : []).map((one): Field => ['depend', one]),
  ];
}

async function writePackage(
  job: PackJob,
  shop: Workshop,
  described: Described,
  entries: readonly Listed[],
): Promise<void> {
  const { name, file, fields, changelog } = described;
  const members = membersOf(shop, job, entries, onArch);
  const all: Field[] = [
    ['pkgname', name],
    ['pkgver', job.version],
    ['builddate', String(job.time)],
    ['size', String(installedSize(members))],
    ...fields,
  ];
  const texts = {
    '.CHANGELOG': changelog,
    '.INSTALL': shop.text(`${SCRIPTS_DIR}/${name}.install`),
    '.PKGINFO': [...new Set(all.flatMap(([key, value]) => (value ? `${key} = ${value}\n` : [])))].join(''),
  };
  const own = Object.entries(texts).flatMap(([path, text]) => (/[^\n]/.test(text) ? fileOf(path, text, job.time) : []));
  const tree = fileOf('.MTREE', gzipSync(bytes(mtreeOf([...own, ...members]))), job.time);
  await shop.write(`${OUT_DIR}/${file}`, tarOf([tree, ...own, ...members]), compressor(job.compression));
}

const TYPES = { file: 'file', 'hard link': 'file', link: 'link', folder: 'dir', pipe: 'fifo' };

/** What `pacman -Qkk` compares with. See mtree(5). */
function mtreeOf(members: readonly Member[]): string {
  const escaped = (text: string): string =>
    text.replace(/[^!-~]|[#=\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`);
  const lines = members.map(({ path, kind, uid, gid, mode, time, size, target, contents }) => {
    const type = TYPES[kind];
    const more = {
      file: () => ` size=${size} md5digest=${hashOf('md5', contents())} sha256digest=${hashOf('sha256', contents())}`,
      link: () => ` link=${escaped(target)}`,
    }[type];
    return `./${escaped(path)} type=${type} uid=${uid} gid=${gid} mode=${mode.toString(8)} time=${time}.0${more?.() ?? ''}\n`;
  });
  return `#mtree\n${lines.join('')}`;
}
