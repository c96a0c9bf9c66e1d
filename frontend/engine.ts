import { posix } from 'node:path';
import { isSwitchedOn, withoutFilters } from '../compile/index.ts';
import {
  type Definition,
  file,
  formatPlatform,
  marshal,
  mkdir,
  type Platform,
  parsePlatform,
  type State,
  scratch,
  unmarshal,
} from '../llb/index.ts';
import type { Vertex } from '../llb/state.ts';
import type { FolderEntry } from '../pack/index.ts';
import type { gateway } from '../proto/index.ts';
import { type Dictionary, fail } from '../spec/index.ts';
import { isNamedBy } from './cache-filter.ts';
import { culpritOf, explain } from './errors.ts';
import { failureIn } from './failure.ts';
import type { Gateway } from './gateway.ts';
import type { Request } from './request.ts';
import { EngineError } from './transport.ts';

/** What BuildKit takes in one message, less room for the rest of the request. */
const MAX_GRAPH = 16_000_000;

/** What is read of a file in one message. */
const MAX_READ = 8_000_000;
/** The list of some 10,000 staged files. */
const LARGE_FILE = 300_000;

/**
 * Once many objects survive, as those of a large file do, V8 takes 30 MB more for young ones, and lets garbage grow to
 * several times what is in use. These are no flags from the start, as V8 rejects bytecode that was written under others.
 */
async function keepHeapSmall(): Promise<void> {
  const { setFlagsFromString } = await import('node:v8');
  for (const flag of ['--semi-space-growth-factor=1', '--heap-growing-percent=20']) setFlagsFromString(flag);
}

/** `scratch` marshals to no bytes, which BuildKit refuses as a frontend's input since 0.17. */
const EMPTY_FOLDER = file(scratch, [mkdir('/')], { name: '[internal] create an empty folder' });

/** Came with BuildKit 0.8, as did all else without which nothing can be built. */
const OLDEST = 'gateway.solve.evaluate';

/** The gateway in terms of states, for this request and this engine's capabilities. */
export class Engine {
  readonly gateway: Gateway;
  /** The session replaces it once it knows which time `SOURCE_DATE_EPOCH` stands for. */
  request: Request;
  /** Where the engine runs natively. */
  readonly platform: Platform;
  readonly capabilities: ReadonlySet<string>;
  /** The graphs that the client, or the frontend that called this one, handed over. */
  readonly inputs: ReadonlyMap<string, State>;

  /** The file system of Tinsmith's own image, which the session sets: finding it may take the engine. */
  runtime: State = scratch;

  /** The names of --no-cache-filter that no vertex has had so far. */
  readonly unmatchedFilters: Set<string>;

  /** The first vertex that could not be built. */
  failed: Vertex | undefined;

  /** Is awaited before the engine or another frontend gets a graph. */
  beforeBuilding: ((definition: Definition) => Promise<void>) | undefined;

  readonly #listings = new Map<string, Promise<FolderEntry[]>>();

  static async open(gateway: Gateway, request: Request): Promise<Engine> {
    const [pong, inputs] = await Promise.all([
      gateway.ping().then(checkAge),
      gateway.inputs().catch((error: Error) => error),
    ]);
    if (inputs instanceof Error) throw inputs;
    return new Engine(gateway, request, pong, inputs);
  }

  private constructor(client: Gateway, request: Request, pong: gateway.Pong, { definitions }: gateway.InputsResponse) {
    this.gateway = client;
    this.request = request;
    this.unmatchedFilters = new Set(request.noCacheFilter);
    const native = pong.workers[0]?.platforms?.[0];
    this.platform = parsePlatform(
      formatPlatform({
        os: native?.os || 'linux',
        architecture: native?.architecture || process.arch,
        variant: native?.variant ?? '',
      }),
    );
    const withheld = isSwitchedOn(request.options, 'DISABLE_DIFF_MERGE') ? ['mergeop', 'diffop'] : [];
    this.capabilities = new Set(
      pong.llbCapabilities.flatMap(({ id, enabled }) => (enabled && id && !withheld.includes(id) ? id : [])),
    );
    this.inputs = new Map(Object.entries(definitions).map(([name, bytes]) => [name, unmarshal(bytes)]));
  }

  /** `again` is a vertex that must run, whatever is known of it. */
  marshal(state: State, again?: Vertex): Definition {
    const definition = marshal(state, {
      platform: this.platform,
      capabilities: this.capabilities,
      // Errors get their lines from `explain` in any case.
      maxSourceLength: 12_000,
      ignoreCache: (vertex) => {
        const { inputs, body, options } = vertex;
        const filters = this.request.noCacheFilter.filter((filter) => isNamedBy(filter, options.name));
        for (const filter of filters) this.unmatchedFilters.delete(filter);
        // As with a Dockerfile, nothing is fetched again, and what another frontend made is that one's concern.
        const isOwn = !(body instanceof Uint8Array);
        return inputs.length > 0 && ((this.request.noCache && isOwn) || vertex === again || filters.length > 0);
      },
      standIn: (vertex, capability) => {
        if (capability !== 'file.copy.includeexcludepatterns') return undefined;
        const host = { runtime: () => this.runtime, supports: (one: string) => this.capabilities.has(one) };
        return withoutFilters({ options: { args: {}, buildPlatform: this.platform }, host }, vertex);
      },
    });
    if (definition.bytes.length > MAX_GRAPH)
      fail(
        'this build is described in more than the 16 MB that the engine takes: use fewer steps or shorter "env" and inline files, or build a repository in pools',
      );
    return definition;
  }

  /** Builds the state now, and not when it is exported: only so does a failure come back here, to be explained. */
  async build(state: State): Promise<gateway.IRef> {
    if (!state.output) return {};
    const definition = this.marshal(state);
    if (this.beforeBuilding) await this.beforeBuilding(definition);
    try {
      return (await this.#solve({ definition: definition.bytes, evaluate: true })).ref ?? {};
    } catch (error) {
      if (!(error instanceof EngineError)) throw error;
      this.failed ??= culpritOf(error, definition).vertex;
      throw await this.#explained(error, definition);
    }
  }

  /** Leaves building the state to the client, after the frontend has ended. */
  async promise(state: State, again?: Vertex): Promise<gateway.IRef> {
    return state.output ? ((await this.#solve({ definition: this.marshal(state, again).bytes })).ref ?? {}) : {};
  }

  async #explained(error: EngineError, definition: Definition): Promise<EngineError> {
    const { vertex, results } = culpritOf(error, definition);
    if (!vertex) return error;
    const image = async (): Promise<string> => (await this.build(this.runtime)).id ?? '';
    try {
      return explain(error, vertex, await failureIn(this.gateway, vertex, results, image));
    } catch (refusal) {
      if (!(refusal instanceof EngineError)) throw refusal;
      const message = `${vertex.options.name} failed, and the engine would not show why: ${refusal.message}. See the log above`;
      return explain(error, vertex, { message });
    }
  }

  /** Undefined where the file is not there. A state that cannot be built is an error. */
  async read({ id }: gateway.IRef, path: string, most = Number.POSITIVE_INFINITY): Promise<Uint8Array | undefined> {
    if (!id) return undefined;
    try {
      const parts: Uint8Array[] = [];
      for (let offset = 0; offset < most && offset === parts.length * MAX_READ; offset += parts.at(-1)?.length ?? 0) {
        const range = { offset, length: Math.min(MAX_READ, most - offset) };
        parts.push((await this.gateway.readFile({ ref: id, path, range })).data);
      }
      const bytes = Buffer.concat(parts);
      if (bytes.length > LARGE_FILE) await keepHeapSmall();
      return bytes;
    } catch (error) {
      if (error instanceof EngineError && /no such file|not a directory|is a directory|not found/.test(error.message))
        return undefined;
      throw error;
    }
  }

  async entries({ id }: gateway.IRef, folder: string): Promise<FolderEntry[]> {
    if (!id) return [];
    const listing = this.#listings.get(`${id}/${folder}`) ?? this.#readFolder(id, folder);
    this.#listings.set(`${id}/${folder}`, listing);
    return listing;
  }

  async #readFolder(id: string, folder: string): Promise<FolderEntry[]> {
    const { entries } = await this.gateway.readDir({ ref: id, path: `/${folder}` });
    return entries.map(({ name, mode }) => ({
      path: posix.join(folder, name ?? ''),
      isFolder: (mode ?? 0) >>> 31 > 0,
    }));
  }

  /** The path of everything below a folder that is no folder itself. */
  async list(ref: gateway.IRef, folder = ''): Promise<string[]> {
    const lists = (await this.entries(ref, folder)).map(({ path, isFolder }) =>
      isFolder ? this.list(ref, path) : [path],
    );
    return (await Promise.all(lists)).flat();
  }

  /** Runs another frontend: an image, or else the engine's own for Dockerfiles. */
  async callFrontend(
    isImage: boolean,
    options: Dictionary<string>,
    inputs: Iterable<[string, State]>,
  ): Promise<gateway.IResult> {
    const definitions: Record<string, Uint8Array> = {};
    for (const [name, state] of inputs) {
      const definition = this.marshal(state.output ? state : EMPTY_FOLDER);
      if (this.beforeBuilding) await this.beforeBuilding(definition);
      definitions[name] = definition.bytes;
    }
    return this.#solve({
      frontend: isImage ? 'gateway.v0' : 'dockerfile.v0',
      options: { ...options },
      inputs: definitions,
    });
  }

  async #solve(request: gateway.ISolveRequest): Promise<gateway.IResult> {
    const cacheImports = [...this.request.cacheImports];
    return (
      (await this.gateway.solve({ ...request, cacheImports, allowResult: true, allowRefMessages: true })).result ?? {}
    );
  }
}

function checkAge(pong: gateway.Pong): gateway.Pong {
  return pong.gatewayCapabilities.some(({ id }) => id === OLDEST)
    ? pong
    : fail('this engine is too old for Tinsmith: use Docker 20.10 or later, or BuildKit 0.8 or later');
}
