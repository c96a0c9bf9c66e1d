interface Update {
  vertexes?: { digest: string; name: string; inputs?: string[]; started?: string; cached?: boolean; error?: string }[];
  statuses?: { id: string; vertex: string; current?: number }[];
  logs?: { vertex: string; data: string }[];
  warnings?: { short: string }[];
}

interface Vertex {
  name: string;
  inputs: string[];
  cached: boolean;
  error?: string;
  output: Buffer[];
}

export interface Progress {
  /** Each vertex with its output, then warnings, then whatever else the client printed, such as its error display. */
  log: string;
  /** The names of the vertices that executed, in the order in which they started. */
  ran: string[];
  cached: string[];
  /** The bytes of the client's folders that reached the engine. */
  sent: number;
}

/** Reads `--progress=rawjson`, which unlike `plain` also names the vertices inside a progress group. */
export function readProgress(stderr: string): Progress {
  const vertices = new Map<string, Vertex>();
  const messages: string[] = [];
  const transfers = new Map<string, number>();
  for (const line of stderr.split('\n')) {
    if (!/^\{("(vertexes|statuses|logs|warnings)":.*)?\}$/.test(line)) {
      messages.push(line);
      continue;
    }
    const update: Update = JSON.parse(line);
    for (const { digest, name, inputs = [], started, cached, error } of update.vertexes ?? []) {
      if (!started) continue;
      const known = vertices.get(digest);
      // A cached vertex is reported again, as not cached, when its layers are unpacked.
      vertices.set(digest, {
        name,
        inputs,
        error,
        cached: Boolean(cached || known?.cached),
        output: known?.output ?? [],
      });
    }
    for (const { vertex, data } of update.logs ?? [])
      vertices.get(vertex)?.output.push(Buffer.from(data ?? '', 'base64'));
    for (const { id, vertex, current = 0 } of update.statuses ?? [])
      if (id.startsWith('transferring')) transfers.set(vertex, current);
    for (const { short } of update.warnings ?? []) messages.push(`WARN: ${Buffer.from(short, 'base64')}`);
  }
  const all = [...vertices.values()];
  for (const vertex of all) if (vertex.cached) markAbandoned(vertex, vertices);
  return {
    log: all.map(describe).join('') + messages.join('\n'),
    ran: all.filter(({ cached }) => !cached).map(({ name }) => name),
    cached: all.filter(({ cached }) => cached).map(({ name }) => name),
    sent: [...transfers.values()].reduce((sum, bytes) => sum + bytes, 0),
  };
}

/** The engine stops hashing a vertex's inputs when it finds a later one in the cache, and reports that as a cancelled run. */
function markAbandoned({ inputs }: Vertex, vertices: Map<string, Vertex>): void {
  for (const input of inputs.flatMap((digest) => vertices.get(digest) ?? [])) {
    if (!input.error?.includes('context canceled')) continue;
    Object.assign(input, { cached: true, error: undefined });
    markAbandoned(input, vertices);
  }
}

function describe({ name, cached, error, output }: Vertex): string {
  const text = Buffer.concat(output).toString().trimEnd();
  return [`=> ${cached ? 'CACHED ' : ''}${name}`, text, error && `ERROR: ${error}`]
    .map((line) => (line ? `${line}\n` : ''))
    .join('');
}
