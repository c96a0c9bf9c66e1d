import { readdir, stat } from 'node:fs/promises';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { registryAddress } from '../test/harness/daemons.ts';

export async function timed<T>(action: () => Promise<T>): Promise<{ result: T; seconds: number; cores: number }> {
  const idle = (): number => cpus().reduce((sum, { times }) => sum + times.idle, 0);
  const [start, idleAtStart] = [performance.now(), idle()];
  const result = await action();
  const elapsed = performance.now() - start;
  return { result, seconds: elapsed / 1000, cores: cpus().length - (idle() - idleAtStart) / elapsed };
}

export function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(1)} MB`;
}

/** Of the binary packages in the folder. */
export async function packageSize(folder: string): Promise<string> {
  const paths = await readdir(folder, { recursive: true });
  const packages = paths.filter((path) => /\.(deb|apk)$|(?<!\.src)\.rpm$/.test(path));
  const sizes = await Promise.all(packages.map(async (path) => (await stat(join(folder, path))).size));
  const total = megabytes(sizes.reduce((sum, size) => sum + size, 0));
  return packages.length > 1 ? `${packages.length} packages of ${total}` : total;
}

/** What the client sent of the context, from the plain progress. It is empty for a contender without an engine. */
export function sentSize(progress: string): string {
  const transfers = [...progress.matchAll(/ transferring context: ([\d.]+)([kMG]?)B .*done$/gm)];
  const sizes = transfers.map(([, size, unit]) => Number(size) * 1000 ** ['', 'k', 'M', 'G'].indexOf(unit ?? ''));
  return sizes.length > 0 ? `${megabytes(sizes.reduce((sum, size) => sum + size, 0))} sent` : '';
}

interface Manifest {
  readonly layers?: readonly { size: number }[];
  readonly manifests?: readonly { digest: string }[];
}

/** Of the compressed layers of `NAME:TAG` in the suite's registry. */
export async function registrySize(reference: string): Promise<string> {
  const [name, tag = 'latest'] = reference.split(':');
  const accept = ['manifest', 'index'].map((kind) => `application/vnd.oci.image.${kind}.v1+json`).join();
  const read = async (version: string): Promise<Manifest> => {
    const url = `http://${await registryAddress()}/v2/${name}/manifests/${version}`;
    const headers = { accept: `${accept},application/vnd.docker.distribution.manifest.v2+json` };
    const manifest = (await (await fetch(url, { headers })).json()) as Manifest;
    return manifest.manifests?.[0] ? read(manifest.manifests[0].digest) : manifest;
  };
  return megabytes(((await read(tag)).layers ?? []).reduce((sum, { size }) => sum + size, 0));
}

interface Vertex {
  readonly name: string;
  readonly started?: string;
  readonly completed?: string;
}

/** The seconds in `build.steps`, from `--progress=rawjson`. */
export function stepTime(progress: string): number {
  const updates = progress.split('\n').filter((line) => line.startsWith('{'));
  const vertices = updates.flatMap((line) => (JSON.parse(line) as { vertexes?: Vertex[] }).vertexes ?? []);
  // One may be reported several times, and only one of those is its run.
  const longest = new Map<string, number>();
  for (const { name, started, completed } of vertices) {
    if (name.startsWith('[step ') && started && completed)
      longest.set(name, Math.max(longest.get(name) ?? 0, Date.parse(completed) - Date.parse(started)));
  }
  return [...longest.values()].reduce((sum, time) => sum + time, 0) / 1000;
}
