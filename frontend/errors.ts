/** Errors as Docker shows them: a message, and the lines of the recipe with `>>>` before them. */
import { type Failure, UnresolvedImage } from '../compile/index.ts';
import type { Definition } from '../llb/index.ts';
import type { Vertex } from '../llb/state.ts';
import type { gateway, llb } from '../proto/index.ts';
import { formatProblem, type Location, RecipeError } from '../spec/index.ts';
import { EngineError } from './transport.ts';

const TYPES = 'github.com/moby/buildkit';
const SOURCE = `${TYPES}/errdefs.Source+json`;
const VERTEX = `${TYPES}/errdefs.Vertex+json`;
const SOLVE = `${TYPES}/errdefs.Solve+json`;
const UNKNOWN = 2;
const UNIMPLEMENTED = 12;
const MOST_SHOWN = 10;
/** The client sends names as protobuf strings. The engine does not say which one it refused. */
const NOT_UTF8 = `a file there has a name that is not UTF-8, which BuildKit cannot send: rename it, or leave it out in .dockerignore. tinsmith build names it, and so does: find . | LC_ALL=C.UTF-8 grep -axv '.*'`;

export function statusOf(error: unknown): gateway.IStatus {
  if (error instanceof EngineError) return error.status;
  if (error instanceof UnresolvedImage) return { ...statusOf(error.cause), message: error.message };
  if (error instanceof RecipeError) {
    const shown = error.problems.flatMap(({ at }) => at ?? []).slice(0, MOST_SHOWN);
    return { code: UNKNOWN, message: error.message, details: shown.map((at) => sourceDetail([at])) };
  }
  return { code: UNKNOWN, message: error instanceof Error ? error.message : String(error) };
}

/** The vertex of this graph that the error is about, and the ids of its mounts as it left them. */
export function culpritOf(
  { status }: EngineError,
  { ops }: Definition,
): { vertex?: Vertex | undefined; results: string[] } {
  const read = (wanted: string): unknown =>
    JSON.parse(Buffer.from(status.details?.find(({ type }) => type === wanted)?.value ?? '{}').toString());
  const { digest = '' } = read(VERTEX) as { digest?: string };
  const { mountIDs = [], description } = read(SOLVE) as { mountIDs?: string[]; description?: Record<string, string> };
  // A source policy changes the digest of all that follows a source which it converts.
  const name = description?.['llb.customname'];
  const op = ops.get(digest) ?? [...ops.values()].find(({ vertices }) => name && vertices[0]?.options.name === name);
  return { vertex: op?.vertices[0], results: mountIDs };
}

/** Says which part of the recipe failed and why, where BuildKit would quote the command line of a container. */
export function explain(error: EngineError, { options }: Vertex, explained: Failure | undefined): EngineError {
  const details = error.status.details ?? [];
  // The second is how BuildKit 0.8 says it.
  const code = /(?:did not complete successfully|^executor failed running \[.*\]): exit code: (\d+)$/s.exec(
    error.message,
  )?.[1];
  const isBadName = options.name?.startsWith('[internal] load ') && error.message.includes('contains invalid UTF-8');
  const cause = code ? `failed with exit code ${code}` : `failed: ${isBadName ? NOT_UTF8 : causeOf(error.message)}`;
  const secret = /secret (\S+): not found/.exec(cause)?.[1];
  const remedy = explained?.message ?? options.remedy ?? (secret && `pass --secret id=${secret},src=FILE`);
  const told = explained && !explained.isHint ? [] : [`${options.name ?? 'a step'} ${cause}`];
  const message = [...told, remedy].filter(Boolean).join(': ');
  const locations = explained?.at ? [explained.at] : (options.locations ?? []);
  return new EngineError({
    code: error.status.code ?? UNKNOWN,
    message: formatProblem({ message, at: locations[0] }),
    details: [...details.filter(({ type }) => type !== SOURCE), ...sourceDetails(locations)],
  });
}

function causeOf(message: string): string {
  return message
    .replace(/^failed to (load|compute) cache key: (failed to calculate checksum of ref \S+ )?/, '')
    .replace(/^process ".*" did not complete successfully: /s, '')
    .replace(/digest mismatch (\S+): (\S+)/, 'digest mismatch: the file has $1, not $2')
    .trim();
}

export function unsupportedSubrequest(name: string): EngineError {
  const details = [detail(`${TYPES}/errdefs.Subrequest+json`, { name })];
  return new EngineError({ code: UNIMPLEMENTED, message: `Tinsmith does not answer the request ${name}`, details });
}

export function rangeOf({ line, endLine }: Location): llb.IRange {
  return { start: { line }, end: { line: endLine } };
}

/** One for each file. */
function sourceDetails(locations: readonly Location[]): gateway.IStatusDetail[] {
  const files = [...new Set(locations.map(({ file }) => file))].slice(0, MOST_SHOWN);
  return files.map((file) => sourceDetail(locations.filter((at) => at.file === file)));
}

/** The locations are all in one file. */
function sourceDetail(locations: readonly Location[]): gateway.IStatusDetail {
  const { name = '', text = '' } = locations[0]?.file ?? {};
  // The client shows a few lines around the marked ones. The rest is blanked: a status has to fit into headers.
  const isNear = (number: number): boolean =>
    locations.some(({ line, endLine }) => number >= line - 4 && number <= Math.min(endLine, line + 60) + 4);
  const excerpt = text
    .split('\n')
    .map((line, index) => (isNear(index + 1) ? withoutPasswords(line).slice(0, 300) : ''))
    .join('\n');
  return detail(SOURCE, {
    info: { filename: name, data: Buffer.from(excerpt).toString('base64') },
    ranges: locations.map(rangeOf),
  });
}

/** A line of the recipe goes to the log, and its address may have a password or a token. */
function withoutPasswords(line: string): string {
  return line
    .replace(/(https?:\/\/(?:[^\s/:@]*:)?)[^\s/@$]+@/g, '$1***@')
    .replace(/([?&][\w-]*(?:token|key|secret|password|sig|signature)=)[^\s&"'$,}]+/gi, '$1***');
}

function detail(type: string, value: object): gateway.IStatusDetail {
  return { type, value: Buffer.from(JSON.stringify(value)) };
}

/** Points another frontend's error at the lines that called it, unless it has lines of its own. */
export function withLocation(error: unknown, at: Location | undefined): unknown {
  if (!(error instanceof EngineError) || !at) return error;
  const details = error.status.details ?? [];
  if (details.some(({ type }) => type === SOURCE)) return error;
  return new EngineError({
    ...error.status,
    message: formatProblem({ message: error.message, at }),
    details: [...details, sourceDetail([at])],
  });
}
