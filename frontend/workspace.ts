import { posix } from 'node:path';
import { parseDockerignore } from '../compile/index.ts';
import { copy, file, type State, scratch } from '../llb/index.ts';
import type { TransferFilter } from '../pack/index.ts';
import { fail } from '../spec/index.ts';
import type { Engine } from './engine.ts';
import { ignoredIn, localFiles, localFolder } from './local.ts';
import { remoteContext, unpacked } from './remote.ts';

/** The recipe and the main build context, wherever the client has them. */
export interface Workspace {
  readonly recipe: {
    readonly name: string;
    readonly bytes: Uint8Array;
    readonly lock: Uint8Array | undefined;
    readonly state: State;
    /** Its path in the context, where the client says so. */
    readonly path: string | undefined;
  };
  /** Whether the context is a folder of the client, which any frontend can ask for by itself. */
  readonly isLocal: boolean;
  context(filter?: TransferFilter): Promise<State>;
}

export async function openWorkspace(engine: Engine): Promise<Workspace> {
  const { recipe, context } = engine.request;
  const given = await givenContext(engine);
  const elsewhere = recipe.alwaysLocal ? undefined : given.recipeIn;
  const path = (elsewhere && given.recipePath) ?? recipe.path;
  const paths = [path, `${path}.dockerignore`, `${path}.lock`];
  const state = elsewhere ?? localFiles(engine, recipe.local, paths);
  // Nearly every build needs the context's own list next, so both are sent at once. Only one that does sees its error.
  const listed = given.state || engine.request.subrequest ? undefined : ignoredIn(engine, 'context');
  listed?.catch(() => undefined);
  const ref = await engine.build(state);
  const [bytes, ownIgnores, lock] = await Promise.all(paths.map((one) => engine.read(ref, one)));
  if (!bytes) fail(`there is no recipe at ${path}: name it with -f, or with --opt filename=`);

  let ignored = ownIgnores ? Promise.resolve(parseDockerignore(ownIgnores)) : listed;
  return {
    recipe: { name: path, bytes, lock, state, path: state === given.state ? within(context.subdir, path) : undefined },
    isLocal: !given.state,
    async context(filter) {
      if (given.state)
        return context.subdir
          ? file(scratch, [copy(given.state, context.subdir, '/', { contentsOnly: true })])
          : given.state;
      ignored ??= ignoredIn(engine, 'context');
      return localFolder(engine, 'context', await ignored, filter);
    },
  };
}

function within(folder = '', path = ''): string | undefined {
  const below = posix.relative(`/${folder}`, `/${path}`);
  return below.startsWith('../') ? undefined : below;
}

interface GivenContext {
  /** Absent where the context is the client's folder. */
  readonly state?: State | undefined;
  readonly recipeIn?: State | undefined;
  readonly recipePath?: string;
}

/** A git repository, a download (which is also how standard input arrives), or the inputs of a calling frontend. */
async function givenContext(engine: Engine): Promise<GivenContext> {
  const { context, recipe } = engine.request;
  const remote = remoteContext(context.url ?? '', context.keepGitDir);
  if (!remote) return { state: engine.inputs.get('context'), recipeIn: engine.inputs.get(recipe.local) };
  if (remote.kind === 'git') return { state: remote.state, recipeIn: remote.state };

  const state = await unpacked(engine, remote.state);
  return state ? { state, recipeIn: state } : { state: remote.state, recipeIn: remote.state, recipePath: 'context' };
}
