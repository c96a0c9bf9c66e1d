/** Makes the source package of the user's own spec file. */
import { posix } from 'node:path';
import { copyTree, readJson, readText, walk } from '../../files/file-system.ts';
import { folderOf, tarOf } from '../../files/tar.ts';
import type { Path } from '../../files/text.ts';
import { writeCompressed } from '../../packing/compress.ts';
import { layoutOf, TIME, treeMembers } from '../../source/archive.ts';
import { type Arguments, fillTemplate } from '../../source/templates.ts';
import { refuseWindowsLines } from '../../source/windows.ts';
import { Failure, outputOf, type System } from '../../system.ts';
import { defining, type Rpmbuild, rpmbuild } from './rpmbuild.ts';

export interface OwnRpmSourceJob extends Rpmbuild {
  /** The folder of the user's files, and the name of the spec file in there. */
  readonly packaging: Path;
  readonly spec: string;
  /** The patched sources. */
  readonly tree: Path;
  /** The archive from which they were extracted, if nothing has changed them since. */
  readonly original: Path | undefined;
  /** A file with the `Arguments`. */
  readonly arguments: Path;
  /** What the spec file has to agree with. One that is empty is the spec file's to choose. */
  readonly expected: Readonly<Record<'Name' | 'Version' | 'Release' | 'Epochnum', string>>;
  /** For a worker that has no `%dist`. */
  readonly dist: string;
  readonly changelog: string;
  /** Gets a copy of each of the user's files that the package has. */
  readonly taken: Path;
  /** Gets the build dependencies. If `%generate_buildrequires` may ask for more, so does a file of this name with `.more`. */
  readonly needs: Path;
}

export async function packOwnRpmSource(job: OwnRpmSourceJob, system: System): Promise<void> {
  const { files, scratch } = system;
  const name = job.spec.replace(/\.in$/, '');
  const spec = `${scratch}/${name}`;
  const tools = await specTools(system, job, spec);
  const { dist, rpmspec } = tools;

  if (!files.read(`${job.packaging}/${job.spec}`, 0, 1) || !take(job, system, name)) throw new Failure('no_spec');
  refuseWindowsLines(files, `${scratch}/SOURCES/${name}`, job.spec);
  files.write(spec, `${withoutChangelog(readText(files, `${scratch}/SOURCES/${name}`))}%changelog\n${job.changelog}\n`);
  for (const [tag, value] of Object.entries(job.expected)) {
    const found = await rpmspec('--query', '--srpm', '--queryformat', `%{${tag}}`);
    if (value && found !== value && found !== value + dist)
      throw new Failure('mismatch', `the spec file has "${tag}: ${found}", and the recipe has ${value}`);
  }
  for (const [, tag = '', address = ''] of (await rpmspec('--parse')).matchAll(
    /^((?:Source|Patch)\d*)\s*:\s*(\S+)/gim,
  )) {
    const file = posix.basename(address);
    if (/^source0?$/i.test(tag) && /\.t[ag][rz]/.test(file)) await archiveSources(job, system, file);
    else if (!take(job, system, file)) throw new Failure('no_source', `there is no ${file} for ${tag}`);
  }
  await packSpec(system, job, tools);
}

/** How rpm's tools are called for one spec file, whose sources are in `SOURCES` of the scratch folder. */
interface SpecTools {
  readonly spec: Path;
  readonly dist: string;
  readonly settings: readonly string[];
  rpmspec(...args: string[]): Promise<string>;
}

export async function specTools(
  system: System,
  job: Pick<OwnRpmSourceJob, 'dist' | 'target'>,
  spec: Path,
): Promise<SpecTools> {
  const dist = (await outputOf(system, ['rpm', '--eval', '%{?dist}'])).trim() || job.dist;
  const macros = {
    _topdir: system.scratch,
    _buildhost: 'tinsmith',
    use_source_date_epoch_as_buildtime: '1',
    clamp_mtime_to_source_date_epoch: '1',
  };
  const settings = defining({ ...macros, ...(dist && { dist }) });
  const rpmspec = (...args: string[]): Promise<string> =>
    outputOf(system, ['rpmspec', `--target=${job.target}`, ...settings, ...args, spec]);
  return { spec, dist, settings, rpmspec };
}

/** Writes the source package and its build dependencies. Returns the files of the package. */
export async function packSpec(
  system: System,
  job: Rpmbuild & Pick<OwnRpmSourceJob, 'needs'>,
  { spec, settings, rpmspec }: SpecTools,
): Promise<Path[]> {
  const { files } = system;
  files.write(job.needs, await rpmspec('--query', '--buildrequires'));
  if ((await rpmbuild(system, job, ['-bs', ...settings, spec])).status !== 0) throw new Error('rpmbuild failed');
  const packed = files.list(`${job.out}/SRPMS`).map((one) => `${job.out}/SRPMS/${one.name}`);
  // That is the mark of %generate_buildrequires.
  if (
    (await outputOf(system, ['rpm', '--query', '--requires', '--package', ...packed])).includes('DynamicBuildRequires')
  )
    files.write(`${job.needs}.more`, '');
  return packed;
}

export function withoutChangelog(spec: string): string {
  let isOld = false;
  const kept = spec
    .replace(/\n$/, '')
    .split('\n')
    .filter((line) => {
      const section = /^%(?!autochangelog\b)[a-z]\S*/.exec(line)?.[0];
      if (section) isOld = section === '%changelog';
      return !isOld;
    });
  return `${kept.join('\n')}\n`;
}

/** Copies a file to SOURCES, from beside the spec file or from the sources. Returns whether there is one. */
function take(
  { packaging, tree, taken, arguments: values }: OwnRpmSourceJob,
  { files, scratch }: System,
  name: string,
): boolean {
  const path = `${scratch}/SOURCES/${name}`;
  const real = (file: Path): Path | undefined => files.read(file, 0, 1) && files.resolve(file);
  const copy = (from: Path | undefined, to: Path): void => {
    if (from) files.remove(to);
    if (from) copyTree(files, from, to);
  };
  for (const given of [name, `${name}.in`]) copy(real(`${packaging}/${given}`), `${taken}/${given}`);
  if (real(`${packaging}/${name}.in`))
    fillTemplate(files, `${packaging}/${name}.in`, path, readJson<Arguments>(files, values));
  else copy(real(`${packaging}/${name}`) ?? real(`${tree}/${name}`), path);
  return files.status(path) !== undefined;
}

/** Never one that lies beside the spec file, which would lack the recipe's patches. */
async function archiveSources(
  { tree, original, expected }: OwnRpmSourceJob,
  system: System,
  name: string,
): Promise<void> {
  const { files, scratch } = system;
  const path = `${scratch}/SOURCES/${name}`;
  if (files.read(`${tree}/${name}`, 0, 1)) return files.write(path, files.chunks(`${tree}/${name}`));
  const top = `${expected.Name}-${expected.Version}`;
  const layout = original && (await layoutOf(system, original));
  if (layout && layout.top === top && name.endsWith(layout.suffix)) return files.write(path, files.chunks(original));
  const tar = tarOf([folderOf(top, TIME), ...treeMembers(files, tree, walk(files, tree), top, TIME)], 'gnu');
  if (name.endsWith('.bz2')) await outputOf(system, ['bzip2'], { input: tar, output: { file: path } });
  else
    await writeCompressed(
      system,
      path,
      tar,
      name.endsWith('.xz') ? { method: 'xz', level: 1 } : { method: 'gzip', level: 3 },
    );
}
