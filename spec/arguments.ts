import type { Lookup } from './expand.ts';
import { MAX_BYTES } from './limits.ts';
import { type Location, type Problem, suggest } from './problem.ts';
import type { Dictionary } from './shapes/index.ts';
import { isBlubbers } from './target.ts';
import type { Node } from './tree.ts';

/** Build arguments that steer Tinsmith itself. Each is read as `TINSMITH_<name>`, then as `DALEC_<name>`. */
const SETTINGS = [
  'DISABLE_DIFF_MERGE',
  'DISABLE_PASSTHROUGH',
  'DISABLE_PROXY_CONFIG',
  'DISABLE_SYMLINK',
  'GOMOD_PROXY',
  'SIGNING_CONFIG_CONTEXT_NAME',
  'SIGNING_CONFIG_PATH',
  'SKIP_SIGNING',
  'SKIP_TESTS',
  'SOURCE_FILTER_CONFIG_CONTEXT_NAME',
  'SOURCE_FILTER_CONFIG_PATH',
  'SYSEXT_IMAGE_NAME',
  'SYSEXT_OS_ID',
  'SYSEXT_OS_VERSION_ID',
  'SYSEXT_SYSEXT_LEVEL',
  'TARGET',
] as const;
/** Those that Dalec does not have, and that are read as `TINSMITH_<name>` only. */
const OWN_SETTINGS = [
  'BOOT_TIMEOUT',
  'DEBUG',
  'EXPORT_CACHES',
  'FLAVOR',
  'LOCK',
  'MIRROR',
  'OPTIONS',
  'POLICY',
  'REGISTRY',
  'RESEND',
  'SKIP_TAGS',
  'STRICT',
  'TAGS',
] as const;
export type Setting = (typeof SETTINGS)[number] | (typeof OWN_SETTINGS)[number];

const SETTING_NAMES = [
  ...SETTINGS.flatMap((name) => [`TINSMITH_${name}`, `DALEC_${name}`]),
  ...OWN_SETTINGS.map((name) => `TINSMITH_${name}`),
];
const PLATFORM = /^(TARGET|BUILD)(OS|ARCH|VARIANT|PLATFORM)$/;
/** Docker's own, some of which the client or docker/metadata-action adds unasked. */
const DOCKERS =
  /^(BUILDKIT_\w+|DOCKER_META_\w+|SOURCE_DATE_EPOCH|(HTTPS?|FTP|NO|ALL)_PROXY|(https?|ftp|no|all)_proxy)$/;

export function setting(given: Dictionary<string>, name: Setting): string | undefined {
  const names = [`TINSMITH_${name}`, `DALEC_${name}`].filter((spelling) => SETTING_NAMES.includes(spelling));
  return names.map((spelling) => given[spelling]).find(Boolean);
}

/** A recipe sees what it declares. Only the target and the time stamp need no declaration. */
export function argumentLookup(declared: Dictionary<string>, given: Dictionary<string>): Lookup {
  const values = new Map(Object.entries(declared));
  for (const [name, value] of Object.entries(given)) {
    if (values.has(name) || name === 'SOURCE_DATE_EPOCH' || SETTING_NAMES.includes(name)) values.set(name, value);
  }
  let spent = 0;
  return (name, times = 1) => {
    const value = values.get(name);
    // An empty value takes time too.
    spent += ((value?.length ?? 0) + 16) * times;
    if (spent > MAX_BYTES) throw new Error('the arguments of this recipe expand to more than 2 MiB: repeat less');
    return value;
  };
}

/** The declared arguments with the values that they have in this build. */
export function argumentValues(declared: Dictionary<string>, given: Dictionary<string>): Dictionary<string> {
  const lookup = argumentLookup(declared, given);
  return Object.fromEntries(Object.keys(declared).map((name) => [name, lookup(name) ?? '']));
}

/** A build argument that nothing reads is a typing error, and would otherwise build the default without a word. */
export function unknownArguments(declared: Dictionary<string>, given: Dictionary<string>, at?: Location): Problem[] {
  return Object.keys(given)
    .filter((name) => !Object.hasOwn(declared, name) && !SETTING_NAMES.includes(name))
    .filter((name) => !PLATFORM.test(name) && !DOCKERS.test(name))
    .map((name) => {
      const choices = /^(TINSMITH|DALEC)_/.test(name) ? SETTING_NAMES : Object.keys(declared);
      const remedy = choices.length > 0 ? suggest(name, choices) : 'declare it there, or do not pass it';
      return { message: `the build argument ${name} is not declared under "args": ${remedy}`, at };
    });
}

/** The default that the recipe's `args` give to `SOURCE_DATE_EPOCH`. It counts as if it were passed, as in a Dockerfile. */
export function declaredDate(tree: Node): string | undefined {
  const node = member(member(tree, 'args'), 'SOURCE_DATE_EPOCH');
  return node?.kind === 'scalar' ? node.text : undefined;
}

function member(node: Node | undefined, key: string): Node | undefined {
  return node?.kind === 'map' ? node.entries.get(key)?.value : undefined;
}

/** Those of the given arguments that the variants account for. Blubber ignores what it does not know. */
export function variantArguments(tree: Node, given: Dictionary<string>): Dictionary<string> {
  const keysOf = (node: Node | undefined): string[] => (node?.kind === 'map' ? [...node.entries.keys()] : []);
  const variants = member(tree, 'variants');
  if (!variants) return {};
  const takesAll = isBlubbers({ name: member(tree, 'name'), version: member(tree, 'version'), variants });
  const names = [
    ...[tree, ...keysOf(variants).map((name) => member(variants, name))].flatMap((one) =>
      keysOf(member(one, 'arguments')),
    ),
    ...Object.keys(given).filter((name) =>
      takesAll ? !/^TINSMITH_/.test(name) : /^(LIVES|RUNS)_(AS|[UG]ID)$/.test(name),
    ),
  ];
  return Object.fromEntries(names.map((name) => [name, '']));
}
