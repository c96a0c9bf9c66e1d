import { emptyConfig } from '../model/image-config.ts';
import type { Output } from '../model/output.ts';
import type { Tool } from '../model/package-manager.ts';
import { workerOf } from '../workers/worker.ts';

export const workerOutput: Output = {
  description: 'The image that builds run in, to extend and pass back as a named context',
  isImage: true,
  async plan(build) {
    const tools: Tool[] = ['compiler', 'ccache', 'git', 'unzip', 'gpg', 'indexing', ...build.distro.workerTools];
    const { state, config = emptyConfig(build.platform) } = await workerOf(build, tools);
    return { state, config };
  },
};
