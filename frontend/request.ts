/** Docker's client conventions. This is the only module that reads an option string. */
import type { Options } from '../compile/index.ts';
import { HISTORIES, KEPT_COPIES } from '../compile/index.ts';
import { type Network, type Platform, parsePlatform } from '../llb/index.ts';
import { blame, type Dictionary, fail } from '../spec/index.ts';

export interface Request {
  /** The options for a frontend that takes over the build or a part of it, and is handed its files as inputs. */
  readonly inherited: Dictionary<string>;
  /** Those that every nested build gets: how to build, and the named contexts but for these. Not what to build. */
  passedOn(withheld: readonly string[]): Dictionary<string>;
  /** The frontend's own image, as the client named it. */
  readonly source: string | undefined;
  readonly session: string;
  readonly target: string;
  /** Set for `--call`: `frontend.targets`. */
  readonly subrequest: string | undefined;
  readonly platforms: readonly Platform[];
  /** The result is keyed by platform, even if there is only one. */
  readonly multiPlatform: boolean;
  readonly options: Omit<Options, 'buildPlatform'>;
  readonly recipe: { readonly path: string; readonly local: string; readonly alwaysLocal: boolean };
  readonly context: {
    readonly url: string | undefined;
    readonly subdir: string | undefined;
    readonly keepGitDir: boolean;
  };
  /** From `tinsmith build`: what git says, which it has read on the client. */
  readonly histories: string | undefined;
  /** By name, or by `name::platform`. */
  readonly namedContexts: ReadonlyMap<string, string>;
  /** The image configuration of an input, as JSON. */
  readonly inputConfigs: ReadonlyMap<string, string>;
  /** The session that serves a local folder, where it is not the build's own. */
  readonly localSessions: ReadonlyMap<string, string>;
  /** What tells the folder of a named context from another that an earlier build gave that name. */
  readonly sharedKeys: ReadonlyMap<string, string>;
  /** From `tinsmith build`: the id of the engine's copy of a folder, by its `copyKey`. */
  readonly keptCopies: ReadonlyMap<string, string>;
  /** From `tinsmith build`: a `SOURCE_DATE_EPOCH` that is no number, which older engines refuse under that name. */
  readonly datedBy: string | undefined;
  /** The same request with these seconds as `SOURCE_DATE_EPOCH`. */
  dated(seconds: string): Request;
  readonly resolveMode: 'pull' | 'local' | undefined;
  readonly noCache: boolean;
  readonly noCacheFilter: readonly string[];
  readonly cacheImports: readonly { readonly type: string; readonly attributes: Record<string, string> }[];
  /** Flags that the client passed and that have no effect here. */
  readonly ignored: readonly string[];
}

/** What Docker's Dockerfile frontend reads and Tinsmith cannot honour, with the name that the user knows. */
const WITHOUT_EFFECT = {
  memory: 'a memory limit',
  memswap: 'a swap limit',
  cpushares: 'a CPU share',
  cpuperiod: 'a CPU period',
  cpuquota: 'a CPU quota',
  cpusetcpus: 'a set of CPUs',
  cpusetmems: 'a set of memory nodes',
  'build-arg:BUILDKIT_DOCKERFILE_CHECK': 'BUILDKIT_DOCKERFILE_CHECK',
  'build-arg:BUILDKIT_SBOM_SCAN_CONTEXT': 'BUILDKIT_SBOM_SCAN_CONTEXT',
  'build-arg:BUILDKIT_SBOM_SCAN_STAGE': 'BUILDKIT_SBOM_SCAN_STAGE',
};

// The recipe that another frontend gets has its flavor and options merged in.
const NOT_INHERITED =
  /^(source|cmdline|filename|dockerfilekey|context|contextkey|contextsubdir|requestid|build-arg:TINSMITH_(FLAVOR|OPTIONS))$/;
const PASSED_ON =
  /^(force-network-mode|add-hosts|shm-size|ulimit|hostname|cgroup-parent|image-resolve-mode|no-cache|cache-imports|cache-from|(input-metadata|local-sessionid|sharedkey):.*|build-arg:((https?|ftp|no|all)_proxy|BUILDKIT_(SANDBOX_HOSTNAME|CACHE_MOUNT_NS)|SOURCE_DATE_EPOCH))$/i;

export function readRequest(env: NodeJS.ProcessEnv): Request {
  const raw: Record<string, string> = Object.create(null);
  for (const [name, option = ''] of Object.entries(env)) {
    const [, key, value = ''] = (name.startsWith('BUILDKIT_FRONTEND_OPT_') && /^([^=]*)=?(.*)$/s.exec(option)) || [];
    if (key) raw[key] = value;
  }
  /** What `tinsmith build` tells the frontend must reach no tag, source package or other frontend. */
  const take = (name: string): string[] => {
    const values = list(raw[`build-arg:${name}`]);
    delete raw[`build-arg:${name}`];
    return values;
  };
  const [histories] = take(HISTORIES);
  const keptCopies = take(KEPT_COPIES).map((pair) => pair.split('=') as [string, string]);
  const secrets = take('TINSMITH_SECRETS');
  const [datedBy] = take('TINSMITH_DATED_BY');
  const prefixed = (prefix: string): [string, string][] =>
    Object.entries(raw).flatMap(([key, value]): [string, string][] =>
      key.startsWith(prefix) ? [[key.slice(prefix.length), value]] : [],
    );
  const args: Dictionary<string> = Object.fromEntries(prefixed('build-arg:'));
  const platforms = list(raw.platform).map((platform) => blame(undefined, () => parsePlatform(platform)));
  const resolveMode = raw['image-resolve-mode'];
  return {
    inherited: Object.fromEntries(Object.entries(raw).filter(([key]) => !NOT_INHERITED.test(key))),
    passedOn: (withheld) =>
      Object.fromEntries([
        ...Object.entries(raw).filter(([key]) => PASSED_ON.test(key)),
        ...prefixed('context:')
          .filter(([name]) => !['context', ...withheld].includes(name))
          .map(([name, value]) => [`context:${name.replace(/^(linux\/\w+(?:\/v\d+)?)\/(.+)/, '$2::$1')}`, value]),
      ]),
    source: raw.source,
    session: env.BUILDKIT_SESSION_ID ?? '',
    target: raw.target || (raw.variant ?? ''),
    subrequest: raw.requestid,
    platforms,
    multiPlatform: platforms.length > 1 || isTrue(args.BUILDKIT_MULTI_PLATFORM ?? raw['multi-platform']),
    options: {
      args,
      session: env.BUILDKIT_SESSION_ID,
      forwardedAs: raw['dalec.target'],
      network: networkOf(raw['force-network-mode']),
      labels: Object.fromEntries(prefixed('label:')),
      run: isTrue(raw['run-variant']) ? runOf(raw) : undefined,
      sbom: sbomOf(raw['attest:sbom'] ?? args.BUILDKIT_ATTEST_SBOM),
      provenance: provenanceOf(raw['attest:provenance'] ?? args.BUILDKIT_ATTEST_PROVENANCE),
      secrets,
      fileContexts: prefixed('context:')
        .filter(([name, value]) => !/^(docker-image|oci-layout):/.test(value) && !raw[`input-metadata:${name}`])
        .map(([name]) => name),
      shmSize: Number(raw['shm-size'] ?? 0),
      process: {
        extraHosts: list(raw['add-hosts']).map(hostOf),
        ulimits: list(raw.ulimit).map(ulimitOf),
        hostname: args.BUILDKIT_SANDBOX_HOSTNAME || raw.hostname,
        cgroupParent: raw['cgroup-parent'],
      },
    },
    recipe: {
      path: raw.filename ?? 'Dockerfile',
      local: raw.dockerfilekey ?? 'dockerfile',
      alwaysLocal: 'dockerfilekey' in raw,
    },
    context: {
      url: raw[raw.contextkey ?? 'context'],
      subdir: raw.contextsubdir,
      keepGitDir: isTrue(args.BUILDKIT_CONTEXT_KEEP_GIT_DIR),
    },
    histories,
    namedContexts: new Map(prefixed('context:')),
    inputConfigs: new Map(prefixed('input-metadata:').flatMap(inputConfigOf)),
    localSessions: new Map(prefixed('local-sessionid:')),
    sharedKeys: new Map(prefixed('sharedkey:localdir:')),
    keptCopies: new Map(keptCopies),
    datedBy,
    // The last of two options with one key counts.
    dated: (seconds) => readRequest({ ...env, BUILDKIT_FRONTEND_OPT_date: `build-arg:SOURCE_DATE_EPOCH=${seconds}` }),
    resolveMode: resolveMode === 'pull' || resolveMode === 'local' ? resolveMode : undefined,
    noCache: raw['no-cache'] === '',
    noCacheFilter: list(raw['no-cache']),
    cacheImports: cacheImportsOf(raw),
    ignored: Object.entries(WITHOUT_EFFECT).flatMap(([key, flag]) => (raw[key] ? flag : [])),
  };
}

function list(option = ''): string[] {
  return option.split(',').filter(Boolean);
}

function isTrue(option = ''): boolean {
  return /^(1|t|true)$/i.test(option);
}

function runOf(raw: Dictionary<string>): Options['run'] {
  const parse = (option: string, empty: string, example: string): unknown => {
    const wrong = (): never => fail(`the option ${option} is ${raw[option]}: pass JSON such as ${example}`);
    let value: unknown;
    try {
      value = JSON.parse(raw[option] || empty) ?? JSON.parse(empty);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      wrong();
    }
    const isRight =
      JSON.stringify(value)[0] === empty[0] && Object.values(value as object).every((one) => typeof one === 'string');
    return isRight ? value : wrong();
  };
  return {
    args: parse('entrypoint-args', '[]', '["--verbose"]') as string[],
    env: parse('run-variant-env', '{}', '{"CI":"1"}') as Dictionary<string>,
  };
}

/** Of a line of CSV whose fields are `key=value`. */
function fieldsOf(option: string): Record<string, string> {
  const fields = (option.match(/"([^"]|"")*"|[^,]+/g) ?? []).map((field) => field.replace(/^"|"$|"(?=")/g, ''));
  return Object.fromEntries(fields.map((field) => /^([^=]*)=?(.*)$/s.exec(field)?.slice(1) ?? []));
}

function provenanceOf(option: string | undefined): Options['provenance'] {
  if (option === undefined) return undefined;
  const { mode, disabled, 'inline-only': inlineOnly } = fieldsOf(option);
  return isTrue(disabled) ? undefined : { isFull: mode === 'max', isForImagesOnly: isTrue(inlineOnly) };
}

function sbomOf(option: string | undefined): Options['sbom'] {
  if (option === undefined) return undefined;
  const { generator = 'docker/buildkit-syft-scanner:stable-1', disabled, type: _, ...parameters } = fieldsOf(option);
  return generator && !isTrue(disabled) ? { generator, parameters } : undefined;
}

function networkOf(option: string | undefined): Network {
  if (!option || option === 'sandbox') return 'sandbox';
  return option === 'host' || option === 'none'
    ? option
    : fail(`unknown network mode "${option}": pass --network=default, host or none`);
}

function hostOf(option: string): { host: string; ip: string } {
  const [host, ip] = option.toLowerCase().split('=');
  return host && ip ? { host, ip } : fail(`"${option}" is no host entry: pass --add-host NAME=ADDRESS`);
}

function ulimitOf(option: string): { name: string; soft: number; hard: number } {
  const [, name, soft, hard = soft] = /^(\w+)=(-?\d+)(?::(-?\d+))?$/.exec(option) ?? [];
  return name
    ? { name, soft: Number(soft), hard: Number(hard) }
    : fail(`"${option}" is no limit: pass --ulimit NAME=SOFT:HARD`);
}

function inputConfigOf([name, metadata]: [string, string]): [string, string][] {
  const encoded = (JSON.parse(metadata) as Record<string, string | undefined>)['containerimage.config'];
  return encoded ? [[name, Buffer.from(encoded, 'base64').toString()]] : [];
}

function cacheImportsOf(raw: Dictionary<string>): Request['cacheImports'] {
  const entries = JSON.parse(raw['cache-imports'] || '[]') as { Type: string; Attrs?: Record<string, string> }[];
  return [
    ...entries.map(({ Type, Attrs = {} }) => ({ type: Type, attributes: Attrs })),
    ...list(raw['cache-from']).map((ref) => ({ type: 'registry', attributes: { ref } })),
  ];
}
