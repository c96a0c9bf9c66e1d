import type { Platform } from '../../llb/index.ts';
import { type Dictionary, splitWords } from '../../spec/index.ts';
import { standardLabels } from '../images/labels.ts';
import type { Build } from './build.ts';

/** The OCI image configuration, as far as Tinsmith reads or sets it. Other members of a base's pass through. */
export interface ImageConfig {
  readonly os: string;
  readonly architecture: string;
  readonly variant?: string | undefined;
  readonly 'os.version'?: string | undefined;
  readonly config?: Settings | undefined;
  readonly created?: string | undefined;
  readonly history?: readonly { readonly created?: string; readonly empty_layer?: boolean }[] | undefined;
  readonly rootfs?: { readonly diff_ids?: readonly string[] | null } | undefined;
}

interface Settings {
  readonly Env?: readonly string[] | null | undefined;
  readonly Entrypoint?: readonly string[] | null | undefined;
  readonly Cmd?: readonly string[] | null | undefined;
  readonly WorkingDir?: string | undefined;
  readonly User?: string | undefined;
  readonly StopSignal?: string | undefined;
  readonly Labels?: Dictionary<string> | null | undefined;
  readonly Volumes?: Dictionary<object> | null | undefined;
}

const DEFAULT_PATH = '/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin';

export function emptyConfig({ os, architecture, variant }: Platform): ImageConfig {
  return { os, architecture, variant, config: { Env: [`PATH=${DEFAULT_PATH}`], WorkingDir: '/' } };
}

export function environmentOf(lines: Settings['Env'], os = 'linux'): Record<string, string> {
  const pairs = (lines ?? []).map((line) => /^([^=]*)=?(.*)$/s.exec(line)?.slice(1) ?? []);
  // Windows keeps its own in the registry, which one here would hide.
  return { ...(os !== 'windows' && { PATH: DEFAULT_PATH }), ...Object.fromEntries(pairs) };
}

/** The base's configuration with the recipe's `image` keys and the client's labels over it. */
export function configure({ recipe, options, platform }: Build, base = emptyConfig(platform)): ImageConfig {
  const { image = {} } = recipe;
  const inherited = base.config ?? {};
  const env = environmentOf([...(inherited.Env ?? []), ...(image.env ?? [])], platform.os);
  const config: Settings = {
    ...inherited,
    Env: Object.entries(env).map(([name, value]) => `${name}=${value}`),
    // As in a Dockerfile, the base's arguments were not meant for a new entrypoint.
    ...(image.entrypoint && { Entrypoint: splitWords(image.entrypoint), Cmd: undefined }),
    ...(image.cmd && { Cmd: splitWords(image.cmd) }),
    ...(image.working_dir && { WorkingDir: image.working_dir }),
    ...(image.user && { User: image.user }),
    ...(image.stop_signal && { StopSignal: image.stop_signal }),
    Labels: { ...inherited.Labels, ...standardLabels(recipe), ...image.labels, ...options.labels },
    Volumes: { ...inherited.Volumes, ...image.volumes },
  };
  return { ...base, config };
}
