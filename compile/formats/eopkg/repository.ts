/** `eopkg-index.xml`, as pisi/index.py in getsolus/eopkg writes it, with deltas against the context `previous`. */
import { locate } from '../../../spec/index.ts';
import { readOnly, writable } from '../../exec/mounts.ts';
import { buildTime } from '../../model/build.ts';
import { REPOSITORY_DIR, type RepositoryFormat } from '../kit/repository.ts';
import { hashOf } from '../kit/staged.ts';
import { compressor, runTask, type Task, type Workshop } from '../kit/task.ts';
import { textOf, writeEopkg } from './archive.ts';
import { deltaOf } from './delta.ts';
import { fileName, SOLUS } from './metadata.ts';
import { branch, leaf, textIn } from './xml.ts';

const INDEX = 'eopkg-index.xml';
const PREVIOUS = '/previous';
const LEVEL = 6;

interface IndexJob {
  readonly time: number;
  readonly hasPrevious: boolean;
}

interface Found {
  readonly path: string;
  readonly name: string;
  readonly version: string;
  readonly release: string;
  /** What its element `Package` holds. */
  readonly elements: string;
}

export const indexTask: Task<IndexJob> = {
  name: 'index eopkg',
  async run({ time, hasPrevious }, shop) {
    const [packages, previous] = [packagesIn(shop, REPOSITORY_DIR), hasPrevious ? packagesIn(shop, PREVIOUS) : []];
    if (hasPrevious && previous.length === 0) return 'no_previous';
    const entries: string[] = [];
    for (const one of packages) {
      const deltas = new Map<string, string>();
      for (const earlier of previous.filter(({ name }) => name === one.name)) {
        const step = Number(one.release) - Number(earlier.release);
        if (step < 0 || (step === 0 && earlier.version !== one.version))
          return `not_newer\n${one.name} ${earlier.version} with the revision ${earlier.release}`;
        const parts = step > 0 && !deltas.has(earlier.release) && deltaOf(shop, earlier.path, one.path);
        if (!parts) continue;
        const path = `${REPOSITORY_DIR}/${fileName(one.name, earlier.release, one.release)}.delta.eopkg`;
        await writeEopkg(shop, path, parts, time, LEVEL);
        deltas.set(earlier.release, branch('Delta', placeOf(shop, path), { releaseFrom: earlier.release }));
      }
      entries.push(
        branch('Package', [one.elements, ...placeOf(shop, one.path), branch('DeltaPackages', [...deltas.values()])]),
      );
    }

    const index = branch('PISI', [DISTRIBUTION, ...entries, ...componentsOf(packages)]);
    for (const [file, filter] of [[INDEX], [`${INDEX}.xz`, compressor({ method: 'xz', level: LEVEL })]] as const) {
      const path = `${REPOSITORY_DIR}/${file}`;
      await shop.write(path, index, filter);
      await shop.write(`${path}.sha1sum`, hashOf('sha1', shop.chunks(path)));
    }
    return undefined;
  },
};

/** eopkg turns off a repository that is for another distro. */
const DISTRIBUTION = branch('Distribution', [
  leaf('SourceName', SOLUS.name),
  leaf('Description', `Packages for ${SOLUS.name}`, { 'xml:lang': 'en' }),
  leaf('Version', SOLUS.release),
  leaf('Type', 'main'),
  leaf('BinaryName', SOLUS.name),
]);

function packagesIn(shop: Workshop, folder: string): Found[] {
  const files = shop.files(folder).filter((file) => /(?<!\.delta)\.eopkg$/.test(file));
  return files.map((file) => {
    const path = `${folder}/${file}`;
    const [, elements = ''] = /<Package>\n?(.*)<\/Package>/s.exec(textOf(shop, path, 'metadata.xml')) ?? [];
    const [, release = ''] = /<Update[^>]* release="(\d+)"/.exec(elements) ?? [];
    return { path, name: textIn(elements, 'Name'), version: textIn(elements, 'Version'), release, elements };
  });
}

function placeOf(shop: Workshop, path: string): string[] {
  return [
    leaf('PackageSize', shop.size(path)),
    leaf('PackageHash', hashOf('sha1', shop.chunks(path))),
    leaf('PackageURI', path.slice(REPOSITORY_DIR.length + 1)),
  ];
}

function componentsOf(packages: readonly Found[]): string[] {
  const names = [...new Set(packages.map(({ elements }) => textIn(elements, 'PartOf')))].sort();
  return names.map((name) => branch('Component', [`<Name>${name}</Name>\n`]));
}

export const repository: RepositoryFormat = {
  async index(build, { tools, packages, name }) {
    const previous = await build.host.context('previous', build.platform);
    const job = { time: buildTime(build.options), hasPrevious: Boolean(previous) };
    return runTask(build, tools, indexTask, job, {
      name,
      mounts: { [REPOSITORY_DIR]: writable(packages), ...(previous && { [PREVIOUS]: readOnly(previous.state) }) },
      failures: {
        no_previous: { message: 'the context "previous" holds no eopkg: pass the output of an earlier build' },
        not_newer: {
          message: 'the context "previous" has {}, and eopkg upgrades by that number alone: raise "revision" above it',
          at: locate(build.recipe, 'revision') ?? locate(build.recipe, 'version'),
        },
      },
    }).mount(REPOSITORY_DIR);
  },
  manifests: () => [INDEX, `${INDEX}.xz`],
  local: undefined,
};
