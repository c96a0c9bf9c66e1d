/** `<architecture>/APKINDEX.tar.gz`, beside the packages. */
import { writable } from '../../exec/mounts.ts';
import { buildTime } from '../../model/build.ts';
import { REPOSITORY_DIR, type RepositoryFormat, runIndexer } from '../kit/repository.ts';
import { hashOf } from '../kit/staged.ts';
import { fileOf, tarOf } from '../kit/tar.ts';
import { runTask, type Task, type Workshop } from '../kit/task.ts';
import { apkArchitecture } from './architecture.ts';
import { controlOf } from './control.ts';
import indexScript from './repository.sh';

interface IndexJob {
  readonly architecture: string;
  readonly time: number;
}

/** For a worker without apk. */
export const indexTask: Task<IndexJob> = {
  name: 'index apk',
  async run({ architecture, time }, shop) {
    const files = shop.files(REPOSITORY_DIR).filter((file) => file.endsWith('.apk'));
    const index = files.map((file) => entryOf(shop, `${REPOSITORY_DIR}/${file}`, architecture)).join('');
    const folder = `${REPOSITORY_DIR}/${architecture}`;
    for (const file of files) shop.move(`${REPOSITORY_DIR}/${file}`, `${folder}/${file}`);
    await shop.write(`${folder}/APKINDEX.tar.gz`, tarOf([fileOf('APKINDEX', index, time)]), { gzip: 9 });
    return undefined;
  },
};

/** apk looks for a package in the folder of the architecture that the index gives, and so that is never `noarch`. */
function entryOf(shop: Workshop, path: string, architecture: string): string {
  const { compressed, fields } = controlOf(shop, path);
  const all = (wanted: string): string => fields.flatMap(([key, value]) => (key === wanted ? value : [])).join(' ');
  const entry = {
    ...{ C: `Q1${hashOf('sha1', [compressed], 'base64')}`, P: all('pkgname'), V: all('pkgver'), A: architecture },
    ...{ S: String(shop.size(path)), I: all('size'), T: all('pkgdesc'), U: all('url'), L: all('license') },
    ...{ o: all('origin'), m: all('maintainer'), t: all('builddate'), k: all('provider_priority') },
    ...{ D: all('depend'), p: all('provides'), i: all('install_if') },
  };
  const lines = Object.entries(entry).filter(([letter, value]) => value || 'TUL'.includes(letter));
  return `${lines.map(([letter, value]) => `${letter}:${value}\n`).join('')}\n`;
}

const manifests: RepositoryFormat['manifests'] = ({ platform }) => [`${apkArchitecture(platform)}/APKINDEX.tar.gz`];

export const alpineRepository: RepositoryFormat = {
  index: (build, indexing) => runIndexer(build, indexing, indexScript, apkArchitecture(build.platform)),
  manifests,
  // apk.sh takes the files themselves, as apk would trust no index of them.
  local: { index: (_, { packages }) => packages, config: {} },
};

export const portableRepository: RepositoryFormat = {
  index(build, { tools, packages, name }) {
    const job = { architecture: apkArchitecture(build.platform), time: buildTime(build.options) };
    const mounts = { [REPOSITORY_DIR]: writable(packages) };
    return runTask(build, tools, indexTask, job, { name, mounts }).mount(REPOSITORY_DIR);
  },
  manifests,
  local: undefined,
};
