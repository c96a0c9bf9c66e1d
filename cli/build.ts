import type { StatsFs } from 'node:fs';
import { lstat, readdir, statfs } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { type BuildArguments, readBuildArguments } from './build-arguments.ts';
import { emulatorAdvice, unemulated } from './emulators.ts';
import type { Builder } from './engine/builder.ts';
import { embeddedEngine, howToReachEmbedded, withBuilder } from './engine/choose.ts';
import { provideEmulators } from './engine/emulation.ts';
import { provideBases } from './images/base.ts';
import { frontendImage } from './images/frontend.ts';
import { provideImage } from './images/provide.ts';
import { say } from './progress.ts';
import { withSignature } from './sign.ts';
import { readSignArguments } from './sign-arguments.ts';
import { onCodes } from './system/error-codes.ts';
import { catchInterruptions } from './system/interruption.ts';
import { runInForeground } from './system/run.ts';
import { together } from './system/together.ts';

const help = `
The arguments are those of "docker buildx build". The most useful:
  -f, --file FILE          the recipe
  --target TARGET          what to build, such as bookworm/deb
  -o, --output FOLDER      where to put packages
  -t, --tag NAME           what to call an image
  --build-arg NAME=VALUE   a value for one of the recipe's args
  --call targets           list the targets instead of building

And one of Tinsmith's own:
  --sign KEY               with --push, sign the image with this cosign key

Example:
  tinsmith build -f recipe.yml --target bookworm/deb -o out .`;

const mostFilesListed = 8;

export function addBuildCommand(program: Command): void {
  program
    .command('build')
    .summary('build a recipe')
    .description(
      "Builds a recipe with this installation's frontend: on your engine if one answers, else on the embedded one.",
    )
    .argument('<arguments...>', 'options and the build context')
    .allowUnknownOption()
    .addHelpText('after', help)
    .action(async (args: string[]) => {
      catchInterruptions();
      process.exitCode = await build(args);
    });
}

async function build(args: string[]): Promise<number> {
  const request = readBuildArguments(args);
  const signing = readSignArguments(args);
  const earlier = await Promise.all(request.destinations.map(changeTimes));
  const { status, embedded } = await withBuilder(request.builder, async (builder, embedded) => {
    const run = (own: string[]): Promise<number> => buildOn(builder, embedded, own);
    return { status: await (signing ? withSignature(builder, signing, run) : run(args)), embedded };
  });
  if (status === 0 && request.builds && !request.quiet) await tellResult(request, embedded, earlier);
  if (status !== 0)
    for (const advice of [...(await emulatorAdvice(request)), ...(await diskAdvice(request))]) say(advice);
  return status;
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
  { within = [], stdout, parts = [readBuildArguments(args)] }: BuildSettings = {},
): Promise<number> {
  const request = readBuildArguments(args);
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
  return runInForeground([...builder.buildx, ...within, 'build', ...ours, ...args], builder.env, { stdout });
}

/** When it cannot write the result, buildx says only that the transfer was cancelled. */
async function diskAdvice({ destinations }: BuildArguments): Promise<string[]> {
  // The build may have failed because the path cannot be reached, which buildx does say.
  const diskOf = (path: string): Promise<StatsFs | undefined> =>
    statfs(path).catch(onCodes(['ENOENT', 'ENOTDIR', 'EACCES'], undefined));
  const advice: string[] = [];
  for (const path of destinations.map((destination) => resolve(destination))) {
    const disk = (await diskOf(path)) ?? (await diskOf(dirname(path)));
    if (disk?.bavail === 0) advice.push(`the disk that holds ${path} is full: make room, and build again`);
  }
  return advice;
}

type Times = ReadonlyMap<string, number | undefined>;

/** Of a folder's entries. They tell what a build has written from what was there. */
async function changeTimes(folder: string): Promise<Times> {
  const names = await readdir(folder).catch(onCodes(['ENOTDIR', 'ENOENT', 'EACCES'], []));
  const stats = await Promise.all(
    names.map((name) => lstat(join(folder, name)).catch(onCodes(['ENOENT', 'EACCES'], undefined))),
  );
  return new Map(names.map((name, index) => [name, stats[index]?.ctimeMs]));
}

async function tellResult(
  { destinations, staysInEngine }: BuildArguments,
  embedded: boolean,
  earlier: readonly Times[],
): Promise<void> {
  for (const [index, destination] of destinations.entries()) {
    const names = [...(await changeTimes(destination))].flatMap(([name, time]) =>
      time === earlier[index]?.get(name) ? [] : name,
    );
    const listed = names.length > mostFilesListed ? [] : names.sort();
    say([`the result is in ${resolve(destination)}`, ...listed].join('\n  '));
  }
  if (staysInEngine && embedded)
    say(`the result is an image in the embedded engine; add -o FOLDER to get files. ${howToReachEmbedded}`);
}
