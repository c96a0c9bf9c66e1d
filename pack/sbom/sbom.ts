import { chunksOfText, type FileReader, type FileSystem, readJson } from '../files/file-system.ts';
import { FACTS_DIR, OPENED_DIR, OUT_DIR, PACKAGES_DIR } from '../paths.ts';
import type { AppliedPatch } from '../source/patch.ts';
import type { System } from '../system.ts';
import { buildinfo } from './buildinfo.ts';
import type { Inventory } from './component.ts';
import {
  type Binary,
  type Findings,
  type ImageJob,
  imageDocument,
  type PackagesJob,
  packagesDocument,
} from './documents.ts';
import { downloadedModules } from './inventory/downloads.ts';
import { modulesAmong } from './inventory/inventory.ts';
import { hashesOf, type ListedFile, listFiles, printableText } from './listing.ts';
import type { HashedFile } from './spdx.ts';

export type SbomJob = ImageJob | PackagesJob;

/** Writes the document, and for debs also a `.buildinfo`. */
export function runSbom(job: SbomJob, system: System): void {
  const { files } = system;
  const inventory = readJson<Inventory>(files, `${FACTS_DIR}/inventory`);
  const path = `${OUT_DIR}/${job.subject.file}`;
  if (job.kind === 'image') return void files.write(path, chunksOfText(imageDocument(job, inventory)));
  const findings: Findings = {
    binaries: rowsOf(files, `${OPENED_DIR}/list`).map((row) => binaryOf(system, row)),
    sources: job.sources.map(({ path: folder, patches }) => ({
      // Two checkouts of one commit differ in there.
      files: folder
        ? listFiles(files, folder, (one) => /(^|\/)\.git$/.test(one)).map((one) => hashed(files, one))
        : undefined,
      patches: (patches ? readJson<AppliedPatch[]>(files, patches) : []).map(({ path, sha1, sha256 }) => ({
        path,
        sha1,
        sha256,
      })),
    })),
    modules: job.generated.flatMap(([name, folder]) => downloadedModules(system, name, listFiles(files, folder))),
    environment: inventory,
  };
  files.write(path, chunksOfText(packagesDocument(job, findings)));
  if (job.type === 'deb') writeBuildinfo(files, job, findings);
}

function rowsOf(files: FileReader, path: string): string[][] {
  return (printableText(files, path).match(/.+/g) ?? []).map((line) => line.split('\t'));
}

function hashed(files: FileReader, { path, real }: ListedFile): HashedFile {
  const [sha1 = '', sha256 = ''] = hashesOf(files, real, ['sha1', 'sha256']);
  return { path, sha1, sha256 };
}

function binaryOf(
  system: System,
  [number, path = '', name = '', version = '', architecture = '']: readonly string[],
): Binary {
  const held = listFiles(system.files, `${OPENED_DIR}/${number}`);
  const file = hashed(system.files, { path, real: `${PACKAGES_DIR}/${path}` });
  const files = held.map((one) => hashed(system.files, one));
  return { name, version, architecture, file, files, modules: modulesAmong(system, held) };
}

function writeBuildinfo(files: FileSystem, { subject }: PackagesJob, { binaries, environment }: Findings): void {
  const sources = files
    .list(PACKAGES_DIR)
    .map(({ name }) => name)
    .filter((name) => name.startsWith(`${subject.name}_`) && name.endsWith('.dsc'));
  const listed = [...sources, ...binaries.map(({ file }) => file.path)].map((name) => {
    const [md5 = '', sha1 = '', sha256 = ''] = hashesOf(files, `${PACKAGES_DIR}/${name}`, ['md5', 'sha1', 'sha256']);
    return { name, md5, sha1, sha256, size: files.status(`${PACKAGES_DIR}/${name}`)?.size ?? 0 };
  });
  const installed = environment.packages.filter(({ type }) => type === 'deb');
  const origin = environment.system?.id;
  const { name, text } = buildinfo({
    source: subject.name,
    binaries,
    installed,
    files: listed,
    origin,
    time: subject.time,
  });
  files.write(`${OUT_DIR}/${name}`, text);
}
