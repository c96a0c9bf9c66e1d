import { appendFileSync, chmodSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { contextRequests } from '../compile/outputs/deploy/requests.ts';
import { tagJob } from '../compile/outputs/deploy/tag.ts';
import { readRecipe } from '../spec/index.ts';
import { writeFiles } from '../test/harness/files.ts';
import { openFile } from './recipe-file.ts';
import { tagOf } from './tag.ts';

const FILES = [
  'debian/postinst',
  'rpm/a.spec',
  'shared/app.conf',
  'lib/a.c',
  'lib/a.o',
  'bin/arm64/a',
  'c++/a',
  'fix.patch',
];
const NAMED = 'named/a';
const HEAD = 'name: frob\nversion: 1.0.0\ndescription: Frobs\nlicense: MIT\npackager: A <a@example.org>\n';
const INLINE = 'sources: {src: {inline: {dir: {files: {a: {contents: a}}}}}}\n';

async function projectWith(recipe: string) {
  const top = mkdtempSync(join(tmpdir(), 'tag-'));
  onTestFinished(() => rmSync(top, { recursive: true }));
  const [dir, path] = [join(top, 'main'), join(top, 'main/recipe.yml')];
  const files = Object.fromEntries(FILES.map((file) => [file, '']));
  await writeFiles(dir, { ...files, 'recipe.yml': HEAD + recipe, '.gitignore': '*.o', '.dockerignore': '.gitignore' });
  await writeFiles(top, { [NAMED]: '' });
  symlinkSync('shared/app.conf', join(dir, 'app.conf'));
  symlinkSync('/app.conf', join(dir, 'twice'));
  symlinkSync('shared', join(dir, 'linked'));
  const document = await openFile(path, dir);
  const options = { args: {}, fileContexts: ['named'], buildPlatform: { os: 'linux', architecture: 'amd64' } };
  const read = readRecipe(document, { trustEmptyArguments: true });
  const job = tagJob(document, read, {}, await contextRequests(document, read, options));
  const tag = (named: object = { named: join(top, 'named') }) => tagOf(job, path, { context: dir, ...named });
  return { top, dir, tag };
}

test.each([
  [`${INLINE}packaging: {deb: debian/, rpm: rpm/a.spec}`, ['debian/postinst', 'rpm/a.spec']],
  ['sources: {conf: {context: {}, path: app.conf}}', ['shared/app.conf']],
  ['sources: {conf: {context: {}, path: twice}}', ['shared/app.conf']],
  ['sources: {conf: {context: {}, path: linked/app.conf}}', ['shared/app.conf']],
  ['sources: {src: {context: {gitignore: true}, path: lib}}', ['lib/a.c']],
  ['sources: {src: {context: {gitignore: true}, path: lib, excludes: ["!a.o"]}}', ['lib/a.c', 'lib/a.o']],
  ['sources: {src: {context: {}, includes: [c++, lib], excludes: ["**/*.o"]}}', ['lib/a.c', 'c++/a']],
  ['sources: {src: {context: {name: named}}}', [NAMED]],
  ['sources: {src: {build: {source: {context: {}, path: c++}, dockerfile_path: a}}}', ['c++/a', NAMED]],
  ['args: {TARGETARCH: }\nsources: {src: {context: {}, path: "bin/${TARGETARCH}"}}', ['bin/arm64/a']],
  ['build: {steps: [{command: make, mounts: [{dest: /a, spec: {context: {}, path: c++}}]}]}', ['c++/a']],
  [
    'targets: {almalinux9: {tests: [{name: a, mounts: [{dest: /a, spec: {context: {}, path: c++}}], steps: [{command: a}]}]}}',
    ['c++/a'],
  ],
  ['variants: {a: {base: debian, builder: {command: [make], requirements: ["*.conf"]}}}', ['shared/app.conf']],
  ['variants: {a: {base: debian, builder: {command: [make], requirements: [fix.patch]}}}', ['fix.patch']],
])('for %j, the tag follows %j and no other file', async (recipe, expected) => {
  const { top, dir, tag } = await projectWith(recipe);
  const changing: string[] = [];
  for (const file of [...FILES, NAMED]) {
    const before = await tag();
    appendFileSync(join(file === NAMED ? top : dir, file), 'edit');
    if ((await tag()) !== before) changing.push(file);
  }
  expect(changing).toEqual(expected);
});

test('an earlier output leaves the tag as it was, and a file that becomes executable does not', async () => {
  const { dir, tag } = await projectWith('sources: {src: {context: {}}}');
  const before = await tag();
  await writeFiles(dir, { 'dist/deb/frob_1.0.0-debian12u1_all.deb': '' });
  expect(await tag()).toBe(before);
  chmodSync(join(dir, 'lib/a.c'), 0o755);
  expect(await tag()).not.toBe(before);
});

test('there is no tag without a named context that the recipe uses', async () => {
  const { tag } = await projectWith('sources: {src: {context: {name: named}}}');
  await expect(tag({})).rejects.toThrow('pass --build-context named=FOLDER');
});
