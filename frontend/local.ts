/** The client's folders. The engine sends a file again only if its size or its time has changed, and an edit may keep both. */
import { isSwitchedOn, parseDockerignore, type TransferFilter } from '../compile/index.ts';
import { type LocalOptions, local, type State } from '../llb/index.ts';
import type { Vertex } from '../llb/state.ts';
import type { gateway } from '../proto/index.ts';
import { setting } from '../spec/index.ts';
import type { Engine, FileEntry } from './engine.ts';

/** Up to these, a folder is small enough to be sent whole for every build. */
const MOST = { folders: 24, bytes: 16_000_000 };

const transfers = new WeakMap<Vertex, gateway.IRef>();

/** An earlier transfer of the state's files, which has the same names. */
export function transferOf({ output }: State): gateway.IRef | undefined {
  return output && transfers.get(output.vertex);
}

/** A few files, sent afresh. */
export function localFiles(engine: Engine, folder: string, paths: readonly string[]): State {
  const name = `[internal] load ${paths[0]}`;
  return afresh(engine, folder, { follow: paths, sharedKeyHint: `${folder}-${paths[0]}`, name });
}

export async function ignoredIn(engine: Engine, folder: string): Promise<string[]> {
  const ref = await engine.build(localFiles(engine, folder, ['.dockerignore']));
  return parseDockerignore(await engine.read(ref, '.dockerignore'));
}

export async function localFolder(
  engine: Engine,
  folder: string,
  ignored: readonly string[],
  { follow = [], include = [], exclude = [] }: TransferFilter = {},
  sharedKey?: string,
): Promise<State> {
  const { options } = engine.request;
  const what = [folder === 'context' ? 'build context' : `context ${folder}`, ...follow].join(' ');
  const selection = { follow, include, exclude: [...ignored, ...exclude], name: `[internal] load ${what}` };
  // Each selection keeps its own copy, or they would undo one another's incremental transfers.
  const sharedKeyHint = JSON.stringify([folder, follow, include, exclude, ...(sharedKey ? [sharedKey] : [])]);
  const changes = local(folder, { ...selection, session: sessionOf(engine, folder), sharedKeyHint });
  // The engine takes two transfers of one build for the same if their patterns are.
  const other = { exclude: [...selection.exclude, '.tinsmith-resend'], sharedKeyHint: `${sharedKeyHint} again` };
  const again = afresh(engine, folder, { ...selection, ...other, name: `[internal] read ${what}` });
  if (setting(options.args, 'RESEND')) return isSwitchedOn(options, 'RESEND') ? again : changes;
  const ref = await engine.build(changes);
  const chosen = (await isWorthResending(engine, ref)) ? again : changes;
  if (chosen.output) transfers.set(chosen.output.vertex, ref);
  if (chosen === again) await engine.start(again);
  return chosen;
}

function sessionOf({ request }: Engine, folder: string): string {
  return request.localSessions.get(folder) ?? request.session;
}

/** Where the engine cannot be told so, it is given no earlier copy to compare with. */
function afresh(engine: Engine, folder: string, options: LocalOptions): State {
  const session = sessionOf(engine, folder);
  const isObeyed = engine.capabilities.has('source.local.differ');
  return local(folder, { ...options, session, resend: true, ...(!isObeyed && { sharedKeyHint: session }) });
}

/** If that costs little, or if the times say nothing: most files near the top have one and the same whole second. */
async function isWorthResending(engine: Engine, ref: gateway.IRef): Promise<boolean> {
  const files: FileEntry[] = [];
  let [level, listed] = [[''], 0];
  while (level.length > 0 && listed < MOST.folders) {
    const now = level.splice(0, MOST.folders - listed);
    const entries = (await Promise.all(now.map((folder) => engine.entries(ref, folder)))).flat();
    listed += now.length;
    files.push(...entries.filter(({ isFolder }) => !isFolder));
    level = [...level, ...entries.filter(({ isFolder }) => isFolder).map(({ path }) => path)];
  }
  if (level.length === 0 && files.reduce((sum, { size }) => sum + size, 0) <= MOST.bytes) return true;
  const middle = files.map(({ time }) => time).sort()[files.length >> 1] ?? '';
  return /(^0|0{9})$/.test(middle) && files.filter(({ time }) => time === middle).length * 2 > files.length;
}
