import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { buildinfo } from '../../compile/formats/deb/buildinfo.ts';
import { FACTS_DIR, OPENED_DIR, OUT_DIR, PACKAGES_DIR } from '../../compile/model/paths.ts';
import type { Inventory, PackagesJob, SbomJob } from '../../compile/outputs/sbom/component.ts';
import { type Binary, type Findings, imageDocument, packagesDocument } from '../../compile/outputs/sbom/documents.ts';
import type { HashedFile } from '../../compile/outputs/sbom/spdx.ts';
import { hashesOf } from './digest.ts';
import { downloadedModules } from './inventory/downloads.ts';
import { modulesAmong } from './inventory/index.ts';
import { type Found, filesBelow, readIfFile } from './inventory/walk.ts';

export function runSbom(job: SbomJob): undefined {
  const inventory = JSON.parse(readFileSync(`${FACTS_DIR}/inventory`, 'utf8')) as Inventory;
  const path = `${OUT_DIR}/${job.subject.file}`;
  if (job.kind === 'image') return void writeFileSync(path, imageDocument(job, inventory));
  const findings: Findings = {
    binaries: rowsOf(`${OPENED_DIR}/list`).map(binaryOf),
    sources: job.sources.map(({ path: folder, patches }) => ({
      // Two checkouts of one commit differ in there.
      files: folder ? filesBelow(folder, (one) => /(^|\/)\.git$/.test(one)).map(hashed) : undefined,
      patches: (patches ? rowsOf(patches) : []).map(([name = '', sha1 = '', sha256 = '']) => ({
        path: name,
        sha1,
        sha256,
      })),
    })),
    modules: job.generated.flatMap(([name, folder]) => downloadedModules(name, filesBelow(folder))),
    environment: inventory,
  };
  writeFileSync(path, packagesDocument(job, findings));
  if (job.type === 'deb') writeBuildinfo(job, findings);
}

function rowsOf(path: string): string[][] {
  return (readIfFile(path)?.toString().match(/.+/g) ?? []).map((line) => line.split('\t'));
}

function hashed({ path, real }: Found): HashedFile {
  const [sha1 = '', sha256 = ''] = hashesOf(real, ['sha1', 'sha256']);
  return { path, sha1, sha256 };
}

function binaryOf([number, path = '', name = '', version = '', architecture = '']: readonly string[]): Binary {
  const files = filesBelow(`${OPENED_DIR}/${number}`);
  const file = hashed({ path, real: Buffer.from(`${PACKAGES_DIR}/${path}`) });
  return { name, version, architecture, file, files: files.map(hashed), modules: modulesAmong(files) };
}

function writeBuildinfo({ subject }: PackagesJob, { binaries, environment }: Findings): void {
  const sources = readdirSync(PACKAGES_DIR).filter(
    (name) => name.startsWith(`${subject.name}_`) && name.endsWith('.dsc'),
  );
  const files = [...sources, ...binaries.map(({ file }) => file.path)].map((name) => {
    const [md5 = '', sha1 = '', sha256 = ''] = hashesOf(`${PACKAGES_DIR}/${name}`, ['md5', 'sha1', 'sha256']);
    return { name, md5, sha1, sha256, size: statSync(`${PACKAGES_DIR}/${name}`).size };
  });
  const installed = environment.packages.filter(({ type }) => type === 'deb');
  const origin = environment.system?.id;
  const { name, text } = buildinfo({ source: subject.name, binaries, installed, files, origin, time: subject.time });
  writeFileSync(`${OUT_DIR}/${name}`, text);
}
