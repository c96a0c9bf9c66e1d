import type { Platform } from '../../llb/index.ts';
import { type Dictionary, type Image, parsePort, secondsOf, splitWords } from '../../spec/index.ts';

/** The OCI image configuration, as far as Tinsmith reads or sets it. Other members of a base's pass through. */
export interface ImageConfig {
  readonly os: string;
  readonly architecture: string;
  readonly variant?: string | undefined;
  readonly 'os.version'?: string | undefined;
  readonly config?: ImageSettings | undefined;
  readonly created?: string | undefined;
  readonly history?:
    | readonly { readonly created?: string | undefined; readonly empty_layer?: boolean }[]
    | null
    | undefined;
  readonly rootfs?: { readonly diff_ids?: readonly string[] | null } | undefined;
}

export interface ImageSettings {
  readonly Env?: readonly string[] | null | undefined;
  readonly Entrypoint?: readonly string[] | null | undefined;
  readonly Cmd?: readonly string[] | null | undefined;
  readonly WorkingDir?: string | undefined;
  readonly User?: string | undefined;
  readonly StopSignal?: string | undefined;
  readonly Labels?: Dictionary<string> | null | undefined;
  readonly Volumes?: Dictionary<object> | null | undefined;
  readonly ExposedPorts?: Dictionary<object> | null | undefined;
  /** Docker's addition. Its times are in nanoseconds. */
  readonly Healthcheck?:
    | { readonly Test?: readonly string[] | null; readonly [setting: string]: unknown }
    | null
    | undefined;
}

/** What the keys `ports` and `healthcheck` add to the settings of a base. */
export function processSettings(
  { ports = [], healthcheck }: Pick<Image, 'ports' | 'healthcheck'>,
  inherited: ImageSettings = {},
): ImageSettings {
  const exposed = ports.map(parsePort).map(({ container, protocol }) => [`${container}/${protocol}`, {}]);
  const nanoseconds = (duration: string | undefined): number | undefined =>
    duration ? Math.round(secondsOf(duration) * 1e9) : undefined;
  return {
    ...(ports.length > 0 && { ExposedPorts: { ...inherited.ExposedPorts, ...Object.fromEntries(exposed) } }),
    ...(healthcheck && {
      Healthcheck: {
        Test: ['CMD', ...splitWords(healthcheck.command)],
        Interval: nanoseconds(healthcheck.interval),
        Timeout: nanoseconds(healthcheck.timeout),
        StartPeriod: nanoseconds(healthcheck.start_period),
        Retries: healthcheck.retries,
      },
    }),
  };
}

/** The program and the arguments of an image's health check, if it has one. */
export function healthCommand({ Healthcheck }: ImageSettings): string[] | undefined {
  const [kind, ...words] = Healthcheck?.Test ?? [];
  return kind === 'CMD' ? words : kind === 'CMD-SHELL' ? ['/bin/sh', '-c', ...words] : undefined;
}

const DEFAULT_PATH = '/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin';

export function emptyConfig({ os, architecture, variant }: Platform): ImageConfig {
  return { os, architecture, variant, config: { Env: [`PATH=${DEFAULT_PATH}`], WorkingDir: '/' } };
}

export function environmentOf(lines: ImageSettings['Env'], os = 'linux'): Record<string, string> {
  const pairs = (lines ?? []).map((line) => /^([^=]*)=?(.*)$/s.exec(line)?.slice(1) ?? []);
  // Windows keeps its own in the registry, which one here would hide.
  return { ...(os !== 'windows' && { PATH: DEFAULT_PATH }), ...Object.fromEntries(pairs) };
}
