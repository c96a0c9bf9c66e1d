import { copy, file, type Mount, mkfile, scratch } from '../../llb/index.ts';
import { type ContainerJob, pipesArchive } from '../../pack/index.ts';
import { disposable } from '../exec/mounts.ts';
import { PIPES_DIR } from '../model/paths.ts';

/** The pipes to which the commands of a test print. */
export function pipeMounts({ actions }: ContainerJob): Record<string, Mount> {
  const commands = actions.filter(({ kind }) => kind === 'run').length;
  if (commands === 0) return {};
  const options = { name: "[internal] create the pipes for a test's output", group: '[internal] prepare' };
  const archive = file(scratch, [mkfile('/pipes.tar', pipesArchive(commands))], options);
  // Tests that run at the same time would share the pipes of a read-only mount.
  return { [PIPES_DIR]: disposable(file(scratch, [copy(archive, '/pipes.tar', '/', { unpack: true })], options)) };
}
