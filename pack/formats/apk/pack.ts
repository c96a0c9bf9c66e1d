/** Writes packages in version 2 of the format, which every apk reads. See apk-v2(5). */

import { gzipSync } from 'node:zlib';
import { hashOf } from '../../files/file-system.ts';
import { blocksOf, fileOf, type Member, tarOf } from '../../files/tar.ts';
import { bytesOf } from '../../files/text.ts';
import { needsOf, offersOf, spellNeeds, spellOffers } from '../../needs/needs.ts';
import { writeGzipMember } from '../../packing/compress.ts';
import { type Field, fieldsText, type PackJob, readList } from '../../packing/job.ts';
import { installedSize, inTreeOrder, membersOf, type StagedMember } from '../../packing/members.ts';
import { scriptNeeds } from '../../scripts/interpreters.ts';
import type { Scripted } from '../../scripts/scripted.ts';
import { filesOf, type Listed, symbolsOf } from '../../staging/file-list.ts';
import type { System } from '../../system.ts';
import { protectedPaths } from './protected.ts';
import { apkNeeds, apkOffers } from './relations.ts';
import { apkScripts, isCorrectedByScript, NOWHERE } from './scripts.ts';

interface Apk {
  readonly name: string;
  /** Those of `.PKGINFO` that the recipe alone decides. */
  readonly fields: readonly Field[];
}

export interface ApkJob extends PackJob {
  /** With the revision. */
  readonly version: string;
  readonly architecture: string;
  readonly packages: readonly (Apk & Scripted & { readonly dependencies: readonly string[] })[];
  /** For the symbols of all. */
  readonly debug: Apk;
}

export async function packApk(job: ApkJob, system: System): Promise<void> {
  const { version, architecture, accounts } = job;
  const list = readList(system.files, job.staged);
  for (const pkg of job.packages) {
    const files = filesOf(list, pkg.name);
    const scripts = apkScripts(pkg, { accounts, list }).map(([name, text]) =>
      fileOf(`.${name}`, text, job.time, 0o755),
    );
    const needs = spellNeeds(
      [...(job.autoRequires ? needsOf(files) : []), ...scriptNeeds(pkg)],
      apkNeeds(version, architecture, pkg.dependencies),
    );
    // A name may be provided once.
    const offers = new Map(spellOffers(offersOf(files), apkOffers(version)).map((one) => [one.split('=')[0], one]));
    // An image is never upgraded, and is not to get a shell for that.
    const needsShell = scripts.some(({ path }) => !path.endsWith('upgrade'));
    const fields = [
      ...pkg.fields,
      ...[...offers.values()].map((one): Field => ['provides', one]),
      ...[...needs.sort(), ...(needsShell ? ['/bin/sh'] : [])].map((one): Field => ['depend', one]),
    ];
    await writeApk(job, system, { name: pkg.name, fields }, files, scripts, (one) => isCorrectedByScript(pkg, one));
  }
  if (symbolsOf(list).length > 0) await writeApk(job, system, job.debug, symbolsOf(list), []);
}

/** Two gzip members, which together are one archive. The first describes the second, and has its hash. */
async function writeApk(
  job: ApkJob,
  system: System,
  { name, fields }: Apk,
  entries: readonly Listed[],
  scripts: readonly Member[],
  leadsNowhere: (entry: Listed) => boolean = () => false,
): Promise<void> {
  const { files } = system;
  const staged = membersOf(files, job, entries);
  const added = protectedPaths(name, entries, job.fileTime).filter(
    ({ path }) => !staged.some((one) => one.path === path),
  );
  const members = [...staged, ...added].sort(inTreeOrder);
  const data = `${system.scratch}/data.tar.gz`;
  await writeGzipMember(system, data, tarOf(withChecksums(members, leadsNowhere)), job.compression.level);
  const info = fieldsText([
    ['pkgname', name],
    ['pkgver', job.version],
    ['builddate', `${job.time}`],
    // apk does not open a package of size 0.
    ['size', `${Math.max(1, installedSize(members))}`],
    ...fields,
    ['datahash', hashOf('sha256', files.chunks(data))],
  ]);
  const path = `${job.out}/${name}-${job.version}.apk`;
  files.write(path, [gzipMember([fileOf('.PKGINFO', info, job.time), ...scripts])]);
  files.append(path, files.chunks(data));
}

/** apk keeps them, and audits by them. So that of a link is for the target that it has in the end. */
function* withChecksums(members: readonly StagedMember[], leadsNowhere: (entry: Listed) => boolean): Iterable<Member> {
  for (const member of members) {
    const { kind, records, target, listed } = member;
    const hashed = kind === 'file' ? member.contents() : kind === 'link' && [bytesOf(target)];
    const checksum = hashed && { 'APK-TOOLS.checksum.SHA1': Buffer.from(hashOf('sha1', hashed)) };
    yield {
      ...member,
      target: listed && leadsNowhere(listed) ? NOWHERE : target,
      records: { ...records, ...checksum },
    };
  }
}

/** A part of an apk that another part follows. */
export function gzipMember(members: readonly Member[]): Buffer {
  return gzipSync(Buffer.concat([...blocksOf(members)]));
}
