import { cp, mkdtemp, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { run } from '../../cli/system/run.ts';
import { lengthenHistory } from '../../test/harness/history.ts';
import { goModule } from '../../test/harness/upstream.ts';
import { releaseScript } from '../contenders/release.ts';
import { publishing, sitesIn, upload } from '../publishing.ts';
import type { Case, Workload } from '../workload.ts';

/** The first release of a real Go program. Nothing is uploaded, so each run is the first. */
export const release: Workload = {
  name: 'release',
  target: 'release',
  onMachine: releaseScript,
  cases: [
    {
      name: 'one file edited',
      edits: [{ file: 'httpbin/handlers.go', from: 'Invalid redirect', to: (word) => `Invalid redirect ${word}` }],
      notes: ['packages'],
    },
    { name: 'no change', notes: ['packages'] },
  ],
  async fill(folders) {
    const upstream = await goModule('github.com/mccutchen/go-httpbin/v2@v2.5.6');
    await run(['cp', '-R', '--no-preserve=mode', `${upstream}/.`, folders.context]);
    await cp('bench/release.yml', join(folders.context, 'recipe.yml'));
    return publishing(folders);
  },
};

const VERSIONS = 500;
/** The version in history.yml. */
const FIRST = '0.1.0';

/** By default the version is one that no earlier run had. */
function releaseTo(site: string, name: string, version?: string): Case {
  const edits: Case['edits'] = [
    { from: '/site', to: () => `/${site}` },
    { from: FIRST, to: (word) => version ?? `2.0.${Number.parseInt(word.slice(2), 16)}` },
  ];
  return { name, edits };
}

/** How much longer a release takes when 500 versions are published than when one is. */
export const history: Workload = {
  name: 'history',
  target: 'release',
  cases: [[releaseTo('short', 'a release after one'), releaseTo('long', `a release after ${VERSIONS}`)]],
  async fill(folders) {
    await cp('bench/history.yml', join(folders.context, 'recipe.yml'));
    await writeFile(join(folders.context, 'daemon'), '#!/bin/sh\n', { mode: 0o755 });
    return publishing(folders);
  },
  async prepare(folders, build) {
    async function publish(site: string, version: string): Promise<void> {
      await build(releaseTo(site, version, version));
      await upload(folders, site);
    }
    await publish('short', '1.0.0');
    await publish('long', FIRST);
    const scratch = await mkdtemp(join(folders.home, 'system-'));
    await lengthenHistory(join(sitesIn(folders), 'long'), FIRST, VERSIONS - 2, scratch);
    // This release signs the longer indexes.
    await publish('long', '1.0.0');
  },
};
