/** The commands that look at a recipe without an engine: lint, targets, resolve, tag and llb. */

import { statSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import {
  argumentsFor,
  checkKnown,
  compile,
  contextRequests,
  formatChoices,
  formatTargets,
  isSwitchedOn,
  lintDocument,
  listTargets,
  lockOf,
  membersOf,
  type Options,
  tagJob,
  warningLog,
} from '../compile/index.ts';
import { toDot } from '../llb/dot.ts';
import { marshal, type Platform, parsePlatform } from '../llb/index.ts';
import {
  type Dictionary,
  type Document,
  everyChoice,
  fail,
  isRefusal,
  printRecipe,
  type Recipe,
  RecipeError,
  readRecipe,
  setting,
} from '../spec/index.ts';
import { buildArgument } from './build-arguments.ts';
import { offlineHost, printWarning } from './inspect-host.ts';
import { reportAsJson } from './lint-report.ts';
import { contextOf, openFile, RECIPE_FILE } from './recipe-file.ts';
import { contextArgument, tagOf } from './tag.ts';
import { targetsInBrief } from './targets.ts';

interface Flags {
  readonly buildArg?: Dictionary<string>;
  readonly buildContext?: Dictionary<string>;
  readonly platform?: Platform;
  readonly target?: string;
  readonly all?: boolean;
  readonly dot?: boolean;
  readonly network?: Options['network'];
  readonly frontend?: string;
  readonly context?: string;
  readonly format?: 'text' | 'json';
}

export function addInspectCommands(program: Command): void {
  const command = (usage: string, description: string): Command =>
    program
      .command(usage)
      .description(description)
      .option(
        '--context <folder>',
        "the build context (default: this folder if it holds the recipe, else the recipe's)",
        folderArgument,
      )
      .option('--build-arg <NAME=VALUE>', 'set a build argument', buildArgument)
      .option('--platform <os/arch>', "the platform to build for (default: this machine's)", platformArgument);

  command('lint [file...]', 'check recipes without building them')
    .option('--target <target>', 'also check what only this target refuses')
    .addOption(new Option('--format <format>', 'how to report').choices(['text', 'json']).default('text'))
    .action(async (named: string[], flags: Flags) => {
      const paths = named.length > 0 ? named : [RECIPE_FILE];
      if (flags.format === 'json') await reportAsJson(paths, (path, warn) => lint(path, flags, warn));
      else for (const path of paths) await reporting(() => lint(path, flags));
    });

  command('targets [file]', 'list the targets, flavors and options of a recipe')
    .option('--all', 'give each target a line that describes it')
    .action((path: string | undefined, flags: Flags) =>
      reporting(async () => {
        const document = await openFile(path ?? RECIPE_FILE, flags.context);
        const recipe = read(document, flags);
        const targets = flags.all ? formatTargets(listTargets(recipe)) : targetsInBrief(recipe);
        process.stdout.write(targets + formatChoices(document, flags.buildArg));
      }),
    );

  command('resolve <file>', 'print a recipe with its fragments, anchors and arguments resolved')
    .option('--target <target>', 'the target, for a recipe that uses TINSMITH_TARGET')
    .action((path: string, flags: Flags) =>
      reporting(async () => {
        const document = await openFile(path, flags.context);
        process.stdout.write(printRecipe(document, read(document, flags), flags.buildArg));
      }),
    );

  command('tag <file>', 'print a hash of a recipe, its build arguments and its local sources')
    .option('--build-context <NAME=FOLDER>', 'a named context that the recipe uses', contextArgument)
    .action((path: string, flags: Flags) => reporting(() => printTag(path, flags)));

  command('llb <file>', 'print the build graph, as `buildctl build` reads it')
    .requiredOption('--target <target>', 'the target to compile')
    .option('--dot', 'print a Graphviz graph instead')
    .option('--network <mode>', 'the network of the steps that have one: sandbox, host or none', networkArgument)
    .option('--frontend <image>', "Tinsmith's image, which runs the tests", 'localhost/tinsmith')
    .action((path: string, flags: Flags) => reporting(() => printGraph(path, flags)));
}

async function lint(path: string, flags: Flags, warn = printWarning): Promise<void> {
  if (setting(flags.buildArg ?? {}, 'POLICY'))
    fail('a policy comes from a named context, which takes an engine: use `tinsmith build --call check`');
  const document = await openFile(path, flags.context);
  const log = warningLog(warn, isSwitchedOn(optionsOf(flags), 'STRICT'));
  const host = offlineHost({ isDryRun: true, log });
  // For its errors.
  lockOf(document, optionsOf(flags));
  await everyChoice(document, flags.buildArg ?? {}, async (buildArg) => {
    const findings = await lintDocument(document, platformOf(flags), argumentsOf({ ...flags, buildArg }));
    // Compiling a target gives those that bear on it.
    if (!flags.target) for (const finding of findings) host.warn(finding);
    // What another frontend makes of a target is for that frontend to say.
    const [key = ''] = flags.target?.split('/') ?? [];
    if (flags.target && !read(document, { ...flags, buildArg }).targets?.[key]?.frontend)
      await compile(document, flags.target, platformOf(flags), optionsOf({ ...flags, buildArg }), host);
  }).catch(log.rethrow);
  log.enforce();
}

async function printTag(path: string, flags: Flags): Promise<void> {
  const { context = contextOf(path), buildArg = {} } = flags;
  const document = await openFile(path, context);
  const recipe = read(document, flags);
  const members = await membersOf(document, recipe, argumentsOf(flags));
  const job = tagJob(
    document,
    recipe,
    buildArg,
    await contextRequests(document, recipe, optionsOf(flags)),
    members.map((one) => one.recipe),
  );
  process.stdout.write(`${await tagOf(job, path, { context, ...flags.buildContext })}\n`);
}

async function printGraph(path: string, flags: Flags): Promise<void> {
  if (!flags.dot && process.stdout.isTTY) fail('the graph is binary: pipe it to `buildctl build`, or pass --dot');
  const log = warningLog(printWarning, isSwitchedOn(optionsOf(flags), 'STRICT'));
  const host = offlineHost({ isDryRun: Boolean(flags.dot), frontend: flags.frontend, log });
  const { state } = await compile(
    await openFile(path, flags.context),
    flags.target ?? '',
    platformOf(flags),
    optionsOf(flags),
    host,
  ).catch(log.rethrow);
  log.enforce();
  const definition = marshal(state, { platform: platformOf(flags) });
  process.stdout.write(flags.dot ? toDot(definition) : definition.bytes);
}

async function reporting(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    if (!(error instanceof RecipeError)) throw error;
    process.stderr.write(`${error.message}\n`);
    process.exitCode = 1;
  }
}

function read(document: Document, flags: Flags): Recipe {
  return readRecipe(document, { args: argumentsOf(flags), trustEmptyArguments: true });
}

function argumentsOf(flags: Flags): Dictionary<string> {
  return argumentsFor(flags.target ?? '', platformOf(flags), optionsOf(flags));
}

function optionsOf({ buildArg = {}, buildContext = {}, network }: Flags): Options {
  // The context is a folder of this machine, which has no time.
  const args = buildArg.SOURCE_DATE_EPOCH === 'context' ? { ...buildArg, SOURCE_DATE_EPOCH: '' } : buildArg;
  return { args, network, fileContexts: Object.keys(buildContext), buildPlatform: platformOf({}) };
}

function platformOf({ platform }: Flags): Platform {
  return platform ?? parsePlatform(process.arch);
}

function folderArgument(given: string): string {
  if (!statSync(given, { throwIfNoEntry: false })?.isDirectory()) throw new InvalidArgumentError('It is no folder.');
  return given;
}

export function platformArgument(given: string): Platform {
  try {
    return checkKnown(parsePlatform(given));
  } catch (error) {
    throw isRefusal(error) ? new InvalidArgumentError(error.message) : error;
  }
}

function networkArgument(given: string): string {
  if (!['sandbox', 'host', 'none'].includes(given)) throw new InvalidArgumentError('Choose sandbox, host or none.');
  return given;
}
