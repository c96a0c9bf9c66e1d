/** Where things are inside the containers of a build. The shell programs know these paths too. */
export const PROGRAM_DIR = '/run/tinsmith/program';
export const CA_SECRET = '/run/tinsmith/ca-certificates';
/** Empty and writable, and gone when the process ends. */
export const SCRATCH_DIR = '/run/tinsmith/scratch';
/** Where a package manager finds the image that it installs into, the packages, and what a scan found them to need. */
export const IMAGE_DIR = '/run/tinsmith/image';
export const PACKAGES_DIR = '/run/tinsmith/packages';
export const NEEDS_DIR = '/run/tinsmith/needs';
/** The engine's own emulator, where the programs of a test cannot run without it. */
export const EMULATOR = '/run/tinsmith/emulator/qemu';
