import { resolve } from 'node:path';
import type { Command } from 'commander';
import { type BuildArguments, readBuildArguments } from './build-arguments.ts';
import { withDefaults } from './build-defaults.ts';
import { COMMON_OPTIONS, PUSH_OPTIONS, showingOptions, TARGET_OPTIONS } from './build-options.ts';
import { historyFlags } from './contexts/histories.ts';
import { withKeptCopies } from './contexts/kept-copies.ts';
import { unsendableNames } from './contexts/unsendable.ts';
import { emulatorAdvice, unemulated } from './emulators.ts';
import type { Builder } from './engine/builder.ts';
import { embeddedEngine, howToReachEmbedded, withBuilder } from './engine/choose.ts';
import { provideEmulators } from './engine/emulation.ts';
import { provideBases } from './images/base.ts';
import { frontendImage } from './images/frontend.ts';
import { provideImage } from './images/provide.ts';
import { say } from './progress.ts';
import { buildsOf } from './release-parts.ts';
import { refuseRepeated } from './repeated-options.ts';
import { type Delivered, delivering } from './results/deliver.ts';
import { summarising } from './results/summary.ts';
import { withSignature } from './sign.ts';
import { readSignArguments } from './sign-arguments.ts';
import { withDateRenamed } from './source-date.ts';
import { catchInterruptions } from './system/interruption.ts';
import { runInForeground } from './system/run.ts';
import { together } from './system/together.ts';

const help = `
The context is this folder, unless you name one. Every option of "docker buildx build" works too.

Examples:
  tinsmith build
  tinsmith build --target almalinux9/rpm
  tinsmith build -f other.yml --call targets`;

const mostFilesListed = 8;

export function addBuildCommand(program: Command): void {
  program
    .command('build')
    .summary('build a recipe')
    .description(
      "Builds a recipe with this installation's frontend: on your engine if one answers, else on the embedded one.",
    )
    .argument('[arguments...]', 'options and the build context')
    .allowUnknownOption()
    .configureHelp(showingOptions([...TARGET_OPTIONS, ...COMMON_OPTIONS, ...PUSH_OPTIONS]))
    .addHelpText('after', help)
    .action(async (args: string[], _: unknown, command: Command) => {
      refuseRepeated(command, '--target', readBuildArguments(args).targets);
      catchInterruptions();
      process.exitCode = await build(await withDefaults(command, args));
    });
}

async function build(args: string[]): Promise<number> {
  const request = readBuildArguments(args);
  // Its mistakes are reported before an engine starts.
  readSignArguments(args);
  return withBuilder(request.builder, async (builder, embedded) => {
    const summary: string[] = [];
    const run = (own: string[]): Promise<number> =>
      summarising(summary, builder, own, (on, all) => buildOn(on, embedded, all));
    const { status, delivered } = await delivering(args, (own) => {
      const signing = readSignArguments(own);
      return signing ? withSignature(builder, signing, run) : run(own);
    });
    if (status === 0 && request.builds && !request.quiet) tellResult(request, embedded, delivered, summary);
    if (status !== 0) for (const advice of await emulatorAdvice(request)) say(advice);
    return status;
  });
}

interface BuildSettings {
  /** Goes before the word `build`. */
  readonly within?: readonly string[];
  readonly stdout?: 'ignore';
  /** The builds that it amounts to, where its target stands for several. Each may need base images and an emulator. */
  readonly parts?: readonly BuildArguments[];
}

/** Runs `buildx build` with this installation's frontend, and returns its status. */
export async function buildOn(
  builder: Builder,
  embedded: boolean,
  args: string[],
  { within = [], stdout, parts: given }: BuildSettings = {},
): Promise<number> {
  const request = readBuildArguments(args);
  const parts = given ?? (await buildsOf(request));
  const frontend = await frontendImage(builder);
  // The embedded engine has no bridge. Steps that ask for no network still get none.
  const network = embedded && !request.network ? ['--network=host'] : [];
  const baseNetwork = request.network ? [`--network=${request.network}`] : network;
  if (
    embedded &&
    request.builds &&
    (await unemulated({ ...request, platforms: parts.flatMap(({ platforms }) => platforms) })).length > 0
  )
    await provideEmulators(embeddedEngine().folder);
  const images = await together([provideImage(builder, frontend), provideBases(builder, parts, baseNetwork)]);
  const ours = [`--build-arg=BUILDKIT_SYNTAX=${frontend.reference}`, ...images.flat(), ...network];
  ours.push(...(await historyFlags(request)));
  // A frontend cannot list the secrets of a build, and it has to search the result for each.
  if (request.secrets.length > 0) ours.push(`--build-arg=TINSMITH_SECRETS=${request.secrets.join(',')}`);
  const dated = withDateRenamed(args);
  // buildx runs `git status`, which would otherwise write into the context while it is read.
  const env = { GIT_OPTIONAL_LOCKS: '0', ...builder.env, ...dated.env };
  const status = await withKeptCopies(request, (flags) =>
    runInForeground([...builder.buildx, ...within, 'build', ...ours, ...flags, ...dated.args], env, { stdout }),
  );
  if (status !== 0) for (const advice of unsendableNames(request)) say(advice);
  return status;
}

export function tellResult(
  { staysInEngine }: BuildArguments,
  embedded: boolean,
  delivered: readonly Delivered[],
  summary: readonly string[],
): void {
  for (const text of summary) say(text);
  for (const { destination, names } of delivered) {
    const visible = names.filter((name) => !name.startsWith('.'));
    const listed = visible.length > mostFilesListed ? [] : visible.sort();
    say([`the result is in ${resolve(destination)}`, ...listed].join('\n  '));
  }
  if (staysInEngine && embedded)
    say(`the result is an image in the embedded engine; add -o FOLDER to get files. ${howToReachEmbedded}`);
}
