/** Finds programs by name, in a container or on the user's machine. */
import { existsSync } from 'node:fs';
import nativePaths from 'node:path';

interface Programs {
  /** The variables to start them with. */
  readonly env: NodeJS.ProcessEnv;
  find(program: string): string | undefined;
}

export function programsOn(
  given: NodeJS.ProcessEnv,
  paths = nativePaths,
  exists: (path: string) => boolean = existsSync,
): Programs {
  const isWindows = paths.sep === '\\';
  const env = isWindows ? { ...given } : { ...given, PATH: `${given.PATH ?? '/usr/bin:/bin'}:/usr/sbin:/sbin` };
  // Windows spells the variable in any case, and may quote its folders.
  const [, list = ''] = Object.entries(env).find(([name]) => (isWindows ? name.toUpperCase() : name) === 'PATH') ?? [];
  const folders = (isWindows ? list.replaceAll('"', '') : list).split(paths.delimiter).filter(Boolean);
  return {
    env,
    find: (program) =>
      paths.basename(program) === program
        ? folders.map((folder) => paths.join(folder, isWindows ? `${program}.exe` : program)).find((one) => exists(one))
        : program,
  };
}
