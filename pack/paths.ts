/** Where things are inside the containers of a build. */

export const RUN = '/run/tinsmith';

export const BUILD_DIR = '/build';
export const PROGRAM_DIR = `${RUN}/program`;
/** Empty and writable, and gone when the process ends. */
export const SCRATCH_DIR = `${RUN}/scratch`;
/** Where a process that fails writes the name of its failure. */
export const FAILURE_FILE = `${SCRATCH_DIR}/failure`;
/** What a program makes. */
export const OUT_DIR = `${RUN}/out`;
/** A tool's downloads, which builds share. */
export const CACHE_DIR = `${RUN}/cache`;
/** What a job keeps for its next run. */
export const MEMO_DIR = `${RUN}/memo`;
/** Never on a disk: for what is made of a secret. */
export const MEMORY_DIR = `${RUN}/memory`;

export const CA_SECRET = `${RUN}/ca-certificates`;
export const SIGNING_KEY = `${RUN}/key`;
export const PASSPHRASE = `${RUN}/passphrase`;
export const CREDENTIALS_DIR = `${RUN}/credentials`;
export const SSH_AGENT = `${RUN}/ssh-agent`;

/** Tinsmith's own image, and the job for its runner. */
export const RUNTIME_DIR = `${RUN}/runtime`;
export const JOB_DIR = `${RUN}/job`;
/** The engine's own emulator, where the programs of a test cannot run without it. */
export const EMULATOR = `${RUN}/emulator/qemu`;
/** The images of a test's services, by name, and the program that enters one. */
export const SERVICES_DIR = `${RUN}/services`;
export const CHROOT_DIR = `${RUN}/chroot`;
/** The named pipes to which the commands of a test print. */
export const PIPES_DIR = `${RUN}/pipes`;
/** A kernel, and what is made of it. */
export const BOOT_DIR = `${RUN}/boot`;
/** What the package manager runs when a step of a system calls it. */
export const HOOKS_DIR = `${RUN}/hooks`;
/** What the virtual machine of a test has beside its system. Not below /run, which systemd hides. */
export const GUEST_DIR = '/.tinsmith';
export const SCCACHE_DIR = `${RUN}/sccache`;
/** The objects that C and C++ compilers made in earlier builds. */
export const CCACHE_DIR = `${RUN}/ccache`;

/** A step's `script`. */
export const SCRIPT_DIR = `${RUN}/step`;
/** Holds the file that a step edited, as it was `before` and is `after`. */
export const RECORD_DIR = `${RUN}/record`;

/** The image that a program works on from outside. */
export const IMAGE_DIR = `${RUN}/image`;
/** Finished packages, what they say of themselves, and what they need of the distro. */
export const PACKAGES_DIR = `${RUN}/packages`;
/** The same, unpacked for an SBOM. */
export const OPENED_DIR = `${RUN}/opened`;
export const FACTS_DIR = `${RUN}/facts`;
export const NEEDS_DIR = `${RUN}/needs`;
/** Holds the file `paths`, which lists a system as it was before an installation. */
export const BEFORE_DIR = `${RUN}/before`;
/** Two systems that `verify` compares, each as `root` and `installed`. */
export const EXPECTED_DIR = `${RUN}/expected`;
export const ACTUAL_DIR = `${RUN}/actual`;
/** The system from which both started, as `root`. */
export const CLEAN_DIR = `${RUN}/clean`;
/** What the other recipes of a repository built. */
export const LOCAL_REPOSITORY = `${RUN}/local-repository`;

/** Stays in an image, and lists the keys that packages' scripts made and that it leaves out. */
export const KEYS_LEFT_OUT = '/var/lib/tinsmith/keys-left-out';
/** Lies beside it, and lists the files into which those scripts may have written a password. */
export const WRITTEN_BY_SCRIPTS = '/var/lib/tinsmith/written-by-scripts';

/** Where a system may have its certificate authorities: Debian, Fedora since 44, older Red Hat, SUSE and Alpine. */
export const SYSTEM_BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];
