import { splitWords } from '../../spec/index.ts';
import type { Build } from '../model/build.ts';
import {
  emptyConfig,
  environmentOf,
  type ImageConfig,
  type ImageSettings,
  processSettings,
} from '../model/image-config.ts';
import { standardLabels } from './labels.ts';

/** The base's configuration with the recipe's `image` keys and the client's labels over it. */
export function configure({ recipe, options, platform }: Build, base = emptyConfig(platform)): ImageConfig {
  const { image = {} } = recipe;
  const inherited = base.config ?? {};
  const env = environmentOf([...(inherited.Env ?? []), ...(image.env ?? [])], platform.os);
  const config: ImageSettings = {
    ...inherited,
    Env: Object.entries(env).map(([name, value]) => `${name}=${value}`),
    // As in a Dockerfile, the base's arguments were not meant for a new entrypoint.
    ...(image.entrypoint && { Entrypoint: splitWords(image.entrypoint), Cmd: undefined }),
    ...(image.cmd && { Cmd: splitWords(image.cmd) }),
    ...(image.working_dir && { WorkingDir: image.working_dir }),
    ...(image.user && { User: image.user }),
    ...(image.stop_signal && { StopSignal: image.stop_signal }),
    ...processSettings(image, inherited),
    Labels: { ...inherited.Labels, ...standardLabels(recipe), ...image.labels, ...options.labels },
    Volumes: { ...inherited.Volumes, ...image.volumes },
  };
  return { ...base, config };
}
