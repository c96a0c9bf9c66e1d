/** Layouts that several formats share. */
import type { Platform } from '../../../llb/index.ts';

export const UNIT_DIR = '/usr/lib/systemd/system';

/** The library folder of a distro that keeps 64-bit libraries apart. */
export function lib64({ architecture }: Platform): string {
  return ['arm', '386'].includes(architecture) ? '/usr/lib' : '/usr/lib64';
}
