import { scratch } from '../../llb/index.ts';
import { locate, type Source } from '../../spec/index.ts';
import { runProgram } from '../exec/program.ts';
import type { Build } from '../model/build.ts';
import { toolbox } from '../workers/worker.ts';
import extractProgram from './extract.sh';
import { folderTree, type Tree } from './tree.ts';

export async function extract(build: Build, source: Source, archive: Tree): Promise<Tree> {
  const { state } = await toolbox(build, ['unzip']);
  const at = locate(source);
  const exec = runProgram(
    build,
    state,
    { main: 'extract.sh', files: { 'extract.sh': extractProgram } },
    ['/archive', '/out'],
    {
      name: `extract ${
        source.http?.url
          .replace(/[?#].*/, '')
          .split('/')
          .pop() ??
        source.path ??
        'archive'
      }`,
      mounts: {
        '/archive': { type: 'bind', from: archive.state, path: archive.path },
        '/out': { type: 'bind', from: scratch, access: 'write' },
      },
      at: [at],
      failures: [
        {
          message:
            'this source is no tar or zip archive, is damaged, or has a path that leads out of it: check its address, or remove "extract"',
          at,
        },
      ],
    },
  );
  return folderTree(exec.mount('/out'), '/tree');
}
