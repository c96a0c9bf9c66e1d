import { posix } from 'node:path';
import { type State, scratch } from '../../../llb/index.ts';
import { quoteWord } from '../../../spec/index.ts';
import type { Build } from '../../model/build.ts';
import { CACHE_DIR } from '../../model/paths.ts';
import { cacheMount } from '../../steps/caches.ts';
import type { Installation } from '../prepared.ts';
import script from './pip.sh';
import installScript from './pip-install.sh';
import { download, type Task } from './task.ts';

type PipTask = Task<'pip'>;

export function downloadPackages(build: Build, worker: State, tasks: readonly PipTask[]): State {
  return tasks.reduce((before, task) => {
    const { index_url, extra_index_urls = [] } = task.options;
    const manifest = requirementsOf(task);
    const pip = { script, manifest, tool: 'pip', packages: 'python3-pip', env: { REQUIREMENTS: manifest } };
    return download(build, worker, task, pip, before, {
      name: `[${task.name}] download Python packages`,
      env: {
        ...(index_url && { PIP_INDEX_URL: index_url }),
        ...(extra_index_urls.length > 0 && { PIP_EXTRA_INDEX_URL: extra_index_urls.join(' ') }),
      },
      mounts: { [CACHE_DIR]: cacheMount(build, 'tinsmith-pip') },
    });
  }, scratch);
}

/** The downloads are source archives. They are compiled as part of the build, so that a source package holds no binary. */
export function installPackages(tasks: readonly PipTask[]): Installation[] {
  return tasks.flatMap((task) =>
    task.folders.map((folder) => ({
      label: `[${task.name}]`,
      step: {
        name: `install ${posix.join(folder, requirementsOf(task))}`,
        command: installScript,
        dir: posix.join(task.name, folder),
        env: { REQUIREMENTS: requirementsOf(task) },
      },
      at: task.at,
    })),
  );
}

export function packagesSetup(tasks: readonly PipTask[]): string {
  const sites = tasks.flatMap((task) =>
    task.folders.flatMap((folder) =>
      ['.', posix.dirname(requirementsOf(task))].map((place) => posix.join(task.name, folder, place, 'site-packages')),
    ),
  );
  const path = [...new Set(sites)].map((site) => `"$PWD"/${quoteWord(site)}`).join(':');
  return `export PIP_CACHE_DIR="$PWD/__pipdeps"\nexport PYTHONPATH=${path}"\${PYTHONPATH:+:$PYTHONPATH}"`;
}

function requirementsOf({ options }: PipTask): string {
  return options.requirements_file || 'requirements.txt';
}
