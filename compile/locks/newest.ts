/** A lock is written from what the registries have now, and not from what the engine pulled last year. */
import { isRefusal } from '../../spec/index.ts';
import type { Host } from '../model/host.ts';
import type { Pins } from '../model/pins.ts';

/** While recording, tries with `pull` first. `isLocal` says that it took the engine's own images to succeed. */
export async function newest<T>(
  { isRecording }: Pins,
  attempt: (pull: boolean) => Promise<T>,
): Promise<{ result: T; isLocal: boolean }> {
  try {
    return { result: await attempt(isRecording), isLocal: false };
  } catch (error) {
    if (!isRecording || !isRefusal(error)) throw error;
    return { result: await attempt(false), isLocal: true };
  }
}

export function warnOfLocal(host: Host, what: string): void {
  const message = `no registry gave ${what}, so the lock has this engine's own image: other machines need that very image`;
  host.warn({ name: 'local-image', message });
}
