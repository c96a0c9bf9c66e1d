import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { presets } from '../../compile/index.ts';
import { debianContents } from '../debian/contents.ts';
import { Failure } from '../failure.ts';
import { say } from '../progress.ts';
import { SCHEMA_FILE, schemaText } from '../schema.ts';
import { catchInterruptions } from '../system/interruption.ts';
import { replaceFiles } from '../system/write.ts';
import { type Archive, archiveOf } from './archive.ts';
import { gitOf } from './git.ts';
import { convertedRecipe } from './nfpm/command.ts';
import { findConfiguration } from './nfpm/recipe.ts';
import { openProject } from './open.ts';
import { ownPackagingRecipe } from './own-packaging.ts';
import { type Inputs, newRecipe, RECIPE_FILE, type Written } from './recipe.ts';
import { recognise } from './systems/index.ts';

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description(`write a ${RECIPE_FILE} for the project in this folder`)
    .option('--from <file>', 'convert this file of nFPM or GoReleaser; by default one that is found')
    .option('--no-from', 'pass over such files, and read the build system')
    .option('--packaging', "use the project's own debian/ or spec file, and not the build system")
    .option('--no-packaging', 'pass over those, and read the build system')
    .action(init);
}

interface Flags {
  readonly from?: string | false;
  readonly packaging?: boolean;
}

async function init(flags: Flags): Promise<void> {
  if (existsSync(RECIPE_FILE)) throw new Failure(`${RECIPE_FILE} exists already: edit it, or move it away`);
  const folder = process.cwd();
  const opened = await openProject(folder);
  const inputs = { ...opened, env: process.env, git: await gitOf(folder, opened.project), archiveFor };
  const { text, remarks, targets } = await recipeFor(inputs, flags);
  catchInterruptions();
  const schema = existsSync(SCHEMA_FILE) ? [] : [{ path: SCHEMA_FILE, content: schemaText(), was: undefined }];
  replaceFiles([{ path: RECIPE_FILE, content: text, was: undefined }, ...schema]);
  for (const remark of remarks) say(remark);
  const commands = targets.map((target) => `\n  tinsmith build --target ${target}`).join('') || ' tinsmith build';
  say(`${text.includes('# a guess: ') ? 'check the lines that are marked "a guess"' : 'read it'}, and run:${commands}`);
}

async function recipeFor(inputs: Inputs, { from, packaging }: Flags): Promise<Written> {
  const [configuration, ...more] = from ? [from] : from === false || packaging ? [] : findConfiguration(inputs.project);
  if (configuration !== undefined) return convertedRecipe(configuration, more, inputs);
  const own = packaging === false ? undefined : ownPackagingRecipe(inputs);
  if (packaging && !own)
    throw new Failure(
      'this folder has no debian/, and no spec file with a plain name and version: make debian a link to your folder, or write "packaging" by hand',
    );
  const [system, ...rest] = recognise(inputs.project);
  // A spec file builds only rpms, so the other formats need steps beside it.
  if (own && (packaging || !system || !own.isOnlyRpm)) return own;
  if (!system) {
    const markers = Object.values(presets).map(({ markers: [first] }) => first);
    throw new Failure(`this folder has no known build system: run it beside one of ${markers.join(', ')}`);
  }
  const { text, remarks } = await newRecipe({ ...inputs, usesSpec: packaging !== false }, system);
  const others = [...new Set(rest.map(({ uses }) => uses))].filter((uses) => uses !== system.uses);
  const wrote = `wrote ${RECIPE_FILE}, which uses ${system.uses}${others.length > 0 ? ` (also found: ${others.join(', ')})` : ''}`;
  return { text, remarks: [wrote, ...remarks], targets: [] };
}

async function archiveFor(suite: string): Promise<Archive | undefined> {
  try {
    return archiveOf(await debianContents(suite));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    say(
      `the names of Debian's packages are guessed, as its list of files cannot be had: ${error.message.split('\n').at(-1)}`,
    );
    return undefined;
  }
}
