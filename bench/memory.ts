/** How much memory Tinsmith's own processes take. Watching costs time, so no run that is watched is timed. */
import { readdirSync, readFileSync } from 'node:fs';
import { hasCode } from '../cli/system/error-codes.ts';

/** The kernel keeps each process's peak, so only what a process adds in its last moment is missed. */
const EVERY_MS = 5;

interface Peak {
  readonly bytes: number;
  /** The runner's job. The frontend has none. */
  readonly job: string;
}

/** The most that one process of each kind had resident. A build that is all cached starts no packager. */
export type Peaks = Partial<Record<'frontend' | 'packager', Peak>>;

export async function peakMemory(action: () => Promise<unknown>): Promise<Peaks> {
  const peaks: Peaks = {};
  const timer = setInterval(() => {
    for (const pid of readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
      const [, job] = /\/tinsmith\.cjs\0([^\0]*)/.exec(readOf(pid, 'cmdline')) ?? [];
      if (job === undefined || !isOurs(pid)) continue;
      const [kind, bytes] = [job ? 'packager' : 'frontend', statusOf(pid, 'VmHWM') * 1024] as const;
      if (bytes > (peaks[kind]?.bytes ?? 0)) peaks[kind] = { bytes, job };
    }
  }, EVERY_MS);
  await action().finally(() => clearInterval(timer));
  return peaks;
}

/** True for a descendant of this process, as the builder and its containers are. Other engines may be at work too. */
function isOurs(pid: string): boolean {
  const parent = statusOf(pid, 'PPid');
  return parent === process.pid || (parent > 0 && isOurs(String(parent)));
}

function statusOf(pid: string, field: string): number {
  return Number(new RegExp(`^${field}:\\s*(\\d+)`, 'm').exec(readOf(pid, 'status'))?.[1] ?? 0);
}

/** The text is empty if the process has ended. */
function readOf(pid: string, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ESRCH')) return '';
    throw error;
  }
}
