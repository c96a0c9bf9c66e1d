import type { Mount, State } from '../../../llb/index.ts';
import type { Build } from '../../model/build.ts';
import type { Packages } from '../../model/package-manager.ts';

/** Installs a system that can boot. */
export type SystemMaker = (build: Build, packages: Packages) => Promise<Bootable>;

export interface Bootable {
  /** With systemd, `system.packages` and the packages, and with nothing that only one machine may have. */
  readonly root: State;
  /**
   * Holds `vmlinuz` and `initrd`, which depend on none of the packages. With `boot=live-root`, that initrd runs the system
   * from `root.squashfs`: its own, or else that on the device which `root=` names.
   */
  readonly kernel: State;
  /** With these, a package that a step installs also leaves nothing that only one machine may have. */
  readonly stepMounts: Readonly<Record<string, Mount>>;
}
