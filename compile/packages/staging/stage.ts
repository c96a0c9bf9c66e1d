import { type State, scratch } from '../../../llb/index.ts';
import { locate } from '../../../spec/index.ts';
import { BUILD_DIR } from '../../building/build-steps.ts';
import { type Program, runProgram } from '../../exec/program.ts';
import type { Build } from '../../model/build.ts';
import type { Format } from '../../model/package-manager.ts';
import type { Content } from '../contents.ts';
import type { Package } from '../package.ts';
import stageScript from './stage.sh';
import stripScript from './strip.sh';
import { SYSTEM_FOLDERS } from './system-folders.ts';

/** The finished tree, and the workers that formats need to pack it. */
export interface Staged {
  /**
   * - `root/`: the package's files, all owned by root.
   * - `index`: a line `number<tab>path` for each path that the package owns, which no system folder is. The number is
   *   that of the entry of `Package.contents` that made it, counting from 1, or 0, as for the files of `$DESTDIR`. A
   *   shared folder has several lines.
   * - `debug/`: the symbols that were stripped, at their installed paths.
   * - `symbols`: a line `file<tab>its symbols` for each of those.
   * - `linked/`: those files of `root/` that take part in dynamic linking.
   * - `parts/<name>/`: a sub-package's own `root/`, `index`, `debug/` and `linked/`. The main package has the rest.
   */
  readonly tree: State;
  /** Has the distro's packing tools. */
  readonly toolbox: State;
  /** Also has the build dependencies, and so the libraries that the package was linked with. */
  readonly builder: State;
}

/** Run as `stage.sh BUILD_FOLDER OUT`. It knows no owner and no metadata, so that editing those does not rerun it. */
export function stageProgram(pkg: Package, format: Format): Program {
  const symbols = !pkg.strip ? 'keep' : format.keepsSymbols && !pkg.noarch ? 'split' : 'drop';
  const contents = pkg.contents.map((content) => `${fieldsOf(content).join('\t')}\n`).join('');
  return {
    main: 'stage.sh',
    files: { 'stage.sh': stageScript, 'strip.sh': stripScript, 'system-folders': SYSTEM_FOLDERS, contents, symbols },
  };
}

export function stage(build: Build, built: State, pkg: Package, format: Format): State {
  const failures = pkg.contents.flatMap((content) => [
    {
      message: `nothing in the build folder matches "${content.kind === 'copy' ? content.from : ''}": a path starts with the name of its source`,
      at: content.at,
    },
    { message: 'this artifact has the destination of another: rename or remove one', at: content.at },
  ]);
  return runProgram(build, built, stageProgram(pkg, format), [BUILD_DIR, '/run/tinsmith/staged'], {
    name: 'stage artifacts',
    mounts: { '/run/tinsmith/staged': { type: 'bind', from: scratch, access: 'write' } },
    at: [locate(build.recipe, 'artifacts')],
    failures,
  }).mount('/run/tinsmith/staged');
}

/** `kind`, `mode`, `from`, `to` and `name`. None is empty, as a shell would read two tabs as one. */
function fieldsOf(content: Content): string[] {
  const mode = content.mode === undefined ? '-' : content.mode.toString(8).padStart(5, '0');
  switch (content.kind) {
    case 'copy':
      return [content.role, mode, content.from, content.folder, content.name ?? '/'];
    case 'folder':
      return ['folder', mode, '-', content.path, '/'];
    case 'link':
      return ['link', mode, content.target, content.path, '/'];
  }
}
