/** Writes packages in version 2 of the format, which every apk reads. See apk-v2(5). */
import { gzipSync } from 'node:zlib';
import { OUT_DIR, SCRATCH_DIR } from '../../model/paths.ts';
import type { Listed } from '../../packages/staging/file-list.ts';
import { librariesOf, needsOf, pkgconfigOf } from '../kit/needs.ts';
import { hashOf, installedSize, membersOf, type PackingEach, SCRIPTS_DIR, stagedPackages } from '../kit/staged.ts';
import { blocksOf, fileOf, type Member, tarOf } from '../kit/tar.ts';
import { bytes, type Chunks, type Task, type Workshop } from '../kit/task.ts';
import { apkVersion } from './version.ts';

export type Field = readonly [key: string, value: string];

export interface Apk {
  readonly name: string;
  /** Those of `.PKGINFO` that the recipe alone decides. */
  readonly fields: readonly Field[];
}

export interface PackJob extends PackingEach<Apk> {
  /** With the revision. */
  readonly version: string;
  readonly architecture: string;
  readonly level: number;
}

export const packTask: Task<PackJob> = {
  name: 'pack apk',
  async run(job, shop) {
    for (const [apk, entries] of stagedPackages(shop, job)) {
      const found = apk === job.debug ? [] : foundIn(job, entries);
      await writeApk(job, shop, { ...apk, fields: [...apk.fields, ...found] }, entries);
    }
    return undefined;
  },
};

/** BusyBox has these, and provides no command but the shell. */
const BUSYBOX = ['sh', 'ash', 'awk', 'cat', 'env', 'false', 'sed', 'true'];

/** The relations that abuild would add. */
function foundIn({ version, architecture, autoRequires }: PackJob, entries: readonly Listed[]): Field[] {
  const commands = entries.flatMap(({ path, kind, mode }) =>
    kind === 'link' || (kind === 'file' && mode & 0o111)
      ? (/^(?:\/usr)?\/s?bin\/([\w.+-]+)$/.exec(path)?.[1] ?? [])
      : [],
  );
  const modules = pkgconfigOf(entries);
  const provides = [
    ...commands.map((name) => `cmd:${name}=${version}`),
    ...modules.map(({ name, version: given = '' }) => `pc:${name}=${apkVersion(given) ?? 0}`),
    ...librariesOf(entries).map(({ soname, file }) => `so:${soname}=${/\.so\.(\d+(\.\d+)*)$/.exec(file)?.[1] ?? 0}`),
  ];

  const { libraries, siblings, interpreters, pkgconfig } = needsOf(entries);
  const python = entries.flatMap(({ path, traits }) =>
    traits.module?.[0] === 'python' && !traits.data ? (/\/python(3\.\d+)\//.exec(path)?.[1] ?? []) : [],
  );
  const needs = [
    ...siblings.map((name) => `${name}=${version}`),
    // Debian's musl has no soname. Alpine's answers to both names.
    ...libraries.map((name) => `so:${name === 'libc.so' ? `libc.musl-${architecture}.so.1` : name}`),
    ...interpreters.map((name) => (BUSYBOX.includes(name) ? '/bin/sh' : `cmd:${name}`)),
    ...python.map((release) => `python3~${release}`),
    ...pkgconfig.flatMap(([name = '', operator, least = '']) => {
      const bound = operator === '>=' && apkVersion(least);
      return /^[\w.+-]+$/.test(name) && !modules.some((one) => one.name === name)
        ? `pc:${name}${bound ? `>=${bound}` : ''}`
        : [];
    }),
    ...(modules.length > 0 ? ['pkgconfig'] : []),
  ];
  // A name may be provided once.
  const provided = new Map(provides.map((one) => [one.split('=')[0], one]));
  return [
    ...[...provided.values()].map((one): Field => ['provides', one]),
    ...(autoRequires ? needs : []).map((one): Field => ['depend', one]),
  ];
}

const SCRIPTS = ['pre-install', 'post-install', 'pre-upgrade', 'post-upgrade', 'pre-deinstall', 'post-deinstall'];

/** Two gzip members, which together are one archive. The first describes the second, and has its hash. */
async function writeApk(
  job: PackJob,
  shop: Workshop,
  { name, fields }: Apk,
  entries: readonly Listed[],
): Promise<void> {
  const members = membersOf(shop, job, entries);
  const data = `${SCRATCH_DIR}/data.tar.gz`;
  await shop.write(data, tarOf(withChecksums(members)), { gzip: job.level });

  const scripts = SCRIPTS.flatMap((script) => {
    const text = shop.text(`${SCRIPTS_DIR}/${name}.${script}`);
    return text ? fileOf(`.${script}`, text, job.time, 0o755) : [];
  });
  const all: Field[] = [
    ['pkgname', name],
    ['pkgver', job.version],
    ['builddate', String(job.time)],
    // apk does not open a package of size 0.
    ['size', String(Math.max(1, installedSize(members)))],
    ...fields,
    ...(scripts.length > 0 ? [['depend', '/bin/sh'] as const] : []),
    ['datahash', hashOf('sha256', shop.chunks(data))],
  ];
  const info = new Set(all.flatMap(([key, value]) => (value ? `${key} = ${value}\n` : [])));
  const control = gzipMember([fileOf('.PKGINFO', [...info].join(''), job.time), ...scripts]);
  await shop.write(`${OUT_DIR}/${name}-${job.version}.apk`, prefixed(control, shop.chunks(data)));
}

/** apk keeps them, and audits by them. */
function* withChecksums(members: readonly Member[]): Iterable<Member> {
  for (const member of members) {
    const { kind, records, target } = member;
    const hashed = kind === 'file' ? member.contents() : kind === 'link' && [bytes(target)];
    yield hashed ? { ...member, records: { ...records, 'APK-TOOLS.checksum.SHA1': hashOf('sha1', hashed) } } : member;
  }
}

/** A part of an apk that another part follows. */
export function gzipMember(members: readonly Member[]): Buffer {
  return gzipSync(Buffer.concat([...blocksOf(members)]));
}

export function* prefixed(first: Buffer, rest: Chunks): Chunks {
  yield first;
  yield* rest;
}
