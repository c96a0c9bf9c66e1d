import { readFile, rm, writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { argumentsFor, lintDocument } from '../../compile/index.ts';
import { parsePlatform } from '../../llb/index.ts';
import { type Document, loadDocument } from '../../spec/index.ts';
import { readBuildArguments } from '../build-arguments.ts';
import { Failure } from '../failure.ts';
import { addBuildingFlags, type Building, newLock } from '../lock.ts';
import { openFile } from '../recipe-file.ts';
import { readIfThere, replaceFiles } from '../system/write.ts';
import { bumped } from './plan.ts';
import { fetchRemotes, tagsOf } from './upstream.ts';

export function addBumpCommand(program: Command): void {
  const command = program
    .command('bump')
    .summary('move a recipe to a new upstream version')
    .description(
      'Sets the version, the digests and commits of the sources, and the lock. If it fails, nothing changes.',
    )
    .argument('<file>', 'the recipe')
    .argument('<version>', 'the new version, as "version" is to have it');
  const withBuilding = addBuildingFlags(command);
  command.action((file: string, version: string) => withBuilding(file, (building) => bump(file, version, building)));
}

async function bump(file: string, version: string, building: Building): Promise<void> {
  if (!/^\d[\w.+~-]*$/.test(version))
    throw new Failure(`"${version}" is no version: start with a digit, and use letters, digits and . _ + ~ -`);
  const { context, lock } = await openFile(file, building.context);
  const before = await readFile(file, 'utf8');
  if (!context || before.includes('\0')) throw new Failure(`${file} is not UTF-8: save it as that`);

  const platform = parsePlatform(process.arch);
  const args = argumentsFor('', platform, {
    args: readBuildArguments([...building.flags]).args,
    buildPlatform: platform,
  });
  const open = (text: string): Promise<Document> => loadDocument(file, Buffer.from(text), context);
  const { text, lines } = await bumped(before, version, args, {
    open,
    fetch: (remotes) => fetchRemotes(building, remotes),
    tags: tagsOf,
  });
  await lintDocument(await open(text), platform, args);

  const locked = lock && text !== before ? await lockFor(file, text, lock.text, building) : undefined;
  await replaceFiles([[file, text], ...(locked ? [[`${file}.lock`, locked.text] as const] : [])]);
  process.stdout.write([...lines, ...(locked?.changes ?? [])].map((line) => `${line}\n`).join(''));
}

/** From a draft beside the recipe, where it finds the files that it includes. */
async function lockFor(file: string, text: string, lock: string, building: Building): ReturnType<typeof newLock> {
  const draft = `${file}.bump-${process.pid}`;
  const files = { '': text, '.lock': lock, '.dockerignore': await readIfThere(`${file}.dockerignore`) };
  try {
    for (const [suffix, content] of Object.entries(files))
      if (content !== undefined) await writeFile(`${draft}${suffix}`, content);
    return await newLock(draft, building);
  } finally {
    for (const suffix of Object.keys(files)) await rm(`${draft}${suffix}`, { force: true });
  }
}
