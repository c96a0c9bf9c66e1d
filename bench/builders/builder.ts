import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Daemon } from '../../cli/engine/daemon.ts';
import { Failure } from '../../cli/failure.ts';
import { lastLines, type Outcome, run } from '../../cli/system/run.ts';
import { withFolder } from '../../cli/system/temporary.ts';
import type { Dictionary } from '../../spec/index.ts';

/** One build, in no client's words. */
export interface Build {
  readonly context: string;
  /** The recipe's name in the context. */
  readonly file: string;
  /** Without one, the file is a Dockerfile. */
  readonly frontend?: { readonly image: string; readonly target: string; readonly args: Dictionary<string> };
  readonly cache?: { readonly direction: 'export' | 'import'; readonly settings: string };
  /** The flags that buildctl and Docker spell alike. */
  readonly flags: readonly string[];
}

/** An engine of the benchmark's own, on which the contenders take turns. */
export interface Builder {
  readonly daemon: Daemon;
  /** True if a step reaches the network only with `--network=host`, which Dalec and Blubber ignore. */
  readonly needsHostNetwork: boolean;
  /** Builds through the engine's own client. */
  build(build: Build): Promise<Outcome>;
  /** Builds through `tinsmith build`, which brings its own frontend. Only Docker has this. */
  readonly command?: (build: Build) => Promise<Outcome>;
  /** Lets builds use an image of the suite's Docker under the same name. */
  receive(image: string): Promise<void>;
  /** Removes all of the build cache. */
  prune(): Promise<void>;
}

/** What a build printed of its progress. It throws if the build failed. */
export function progressOf({ status, stderr }: Outcome): string {
  if (status !== 0) throw new Failure(`the build failed:\n${lastLines(stderr, 30)}`);
  return stderr;
}

/** Empties the builder. It then unpacks the base image, if one is given, or whoever goes first would pay for that. */
export async function reset(builder: Builder, base?: string): Promise<void> {
  await builder.prune();
  await run(['sync']);
  if (!base) return;
  await withFolder('base', async (context) => {
    await writeFile(join(context, 'Dockerfile'), `FROM ${base}\nRUN true\n`);
    progressOf(await builder.build({ context, file: 'Dockerfile', flags: [] }));
  });
}
