import { expect, test } from 'vitest';
import { withGit } from '../../test/harness/git.ts';
import { folderWith } from '../../test/harness/jobs.ts';
import { gitOf } from './git.ts';
import { openProject } from './open.ts';

async function tagsAfter(script: string) {
  const folder = folderWith({ 'go.mod': '', 'exporter/otlp/go.mod': '', 'release/notes': '' });
  withGit(folder, `git init -q; ${script}`);
  const { tag, ownTags, earlierTags } = await gitOf(folder, (await openProject(folder)).project);
  return [tag, ownTags, earlierTags];
}

test("the tags of a Go module in a folder are not the project's", async () =>
  expect(await tagsAfter('commit a v1.2.3; commit b exporter/otlp/v1.7.0; commit c exporter/otlp/v1.8.0')).toEqual([
    'v1.2.3',
    [],
    ['v1.2.3'],
  ]));

test('any other tag may have a slash', async () =>
  expect(await tagsAfter('commit a v1.0; commit b release/2.0')).toEqual(['release/2.0', ['release/2.0'], ['v1.0']]));
