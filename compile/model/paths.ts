/** The paths inside the containers of a build. A shell program gets them as arguments, or through `withPaths`. */
import * as paths from '../../pack/paths.ts';

export * from '../../pack/paths.ts';

const FOR_SHELL: Readonly<Record<string, string>> = {
  SYSTEM_BUNDLES: paths.SYSTEM_BUNDLES.join(' '),
  RUN: paths.RUN,
  SCRATCH_DIR: paths.SCRATCH_DIR,
  FAILURE_FILE: paths.FAILURE_FILE,
  OUT_DIR: paths.OUT_DIR,
  FACTS_DIR: paths.FACTS_DIR,
  CACHE_DIR: paths.CACHE_DIR,
  MEMORY_DIR: paths.MEMORY_DIR,
  CA_SECRET: paths.CA_SECRET,
  SIGNING_KEY: paths.SIGNING_KEY,
  PASSPHRASE: paths.PASSPHRASE,
  CREDENTIALS_DIR: paths.CREDENTIALS_DIR,
  SCCACHE_DIR: paths.SCCACHE_DIR,
  CCACHE_DIR: paths.CCACHE_DIR,
  GUEST_DIR: paths.GUEST_DIR,
  KEYS_LEFT_OUT: paths.KEYS_LEFT_OUT,
  WRITTEN_BY_SCRIPTS: paths.WRITTEN_BY_SCRIPTS,
};

/** One of Tinsmith's own shell programs, with the path in place of each `@SCRATCH_DIR@` and its kin. */
export function withPaths(script: string): string {
  return script.replace(/@([A-Z_]+)@/g, (_, name: string) => {
    const path = FOR_SHELL[name];
    if (!path) throw new Error(`a shell program asks for the unknown path ${name}`);
    return path;
  });
}
