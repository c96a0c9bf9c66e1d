/** Findings: the errors and warnings that have a name, by which a recipe can allow them. docs/warnings.md explains each. */

import { matcher } from '../../pack/index.ts';
import { formatProblem, isRefusal, type Problem, type Recipe, RecipeError } from '../../spec/index.ts';

export type Severity = 'error' | 'warning';

/**
 * An error means that the result will not work, leaks, or has lost what the recipe asked for. A warning is a matter of taste,
 * or a guess. No name may change.
 */
const OF_THE_BUILD = {
  'cannot-start': 'error',
  'debian-folder': 'warning',
  'doubled-folder': 'error',
  'expiring-key': 'warning',
  'idle-key': 'error',
  'idle-option': 'warning',
  'key-left-out': 'warning',
  'left-out-text': 'warning',
  'local-image': 'warning',
  'misspelt-name': 'warning',
  'no-linter': 'warning',
  'not-locked': 'warning',
  'old-revision': 'warning',
  'older-release': 'error',
  'prebuilt-package': 'warning',
  'recipe-in-source': 'warning',
  'refused-key': 'error',
  'shell-in-command': 'error',
  'shell-in-env': 'warning',
  'shell-in-test': 'warning',
  'signer-replaced': 'warning',
  'skipped-signing': 'warning',
  'skipped-tests': 'warning',
  'unsigned-index': 'error',
} as const satisfies Record<string, Severity>;

/** These may be about a file, and then have `paths`. */
const OF_FILES = {
  'build-rpath': 'error',
  'cron-name': 'error',
  'dangling-link': 'error',
  'debian-library': 'error',
  'destdir-in-file': 'error',
  'foreign-program': 'error',
  'left-behind': 'error',
  'left-out': 'error',
  'lfs-pointer': 'error',
  'lost-set-id': 'error',
  'lost-symbol': 'error',
  'missing-interpreter': 'error',
  'multi-arch': 'error',
  'named-pipe': 'warning',
  'new-setuid': 'error',
  'newer-glibc': 'error',
  'noarch-library': 'error',
  'outside-destdir': 'error',
  'page-section': 'warning',
  'same-time': 'warning',
  'secret-file': 'error',
  'stray-path': 'warning',
  'system-cache': 'error',
  'thin-archive': 'error',
  'unit-cannot-enable': 'error',
  'unknown-account': 'error',
  'unmanaged-unit': 'warning',
  'unmet-requirement': 'error',
  'unportable-module': 'error',
  'unreachable-library': 'error',
  'unsafe-upgrade': 'error',
  'unusable-mode': 'error',
  'upgrade-differs': 'error',
  'usr-local': 'warning',
  'world-writable': 'error',
} as const satisfies Record<string, Severity>;

export const SEVERITIES = { ...OF_THE_BUILD, ...OF_FILES };

export const WARNING_NAMES = Object.keys(SEVERITIES).sort();

export interface Warning extends Problem {
  readonly name: keyof typeof SEVERITIES;
  /** The names of the one file that it is about. An entry `NAME:PATTERN` of `allow` has to match one of them. */
  readonly paths?: readonly string[] | undefined;
  /** True where this case of an error is a guess, or breaks nothing. */
  readonly onlyWarns?: boolean | undefined;
}

export function severityOf({ name, onlyWarns }: Pick<Warning, 'name' | 'onlyWarns'>): Severity {
  return onlyWarns ? 'warning' : SEVERITIES[name];
}

/** Whether `allow` can limit the name to paths. */
export function takesPattern(name: string): boolean {
  return Object.hasOwn(OF_FILES, name);
}

/** An entry of `allow` is a name, or `NAME:PATTERN` for the files that the pattern matches. */
export function parseAllowance(entry: string): { name: string; pattern: string | undefined } {
  const [name = '', ...rest] = entry.split(':');
  return { name, pattern: rest.length > 0 ? rest.join(':') : undefined };
}

/** Returns whether a finding of this name is allowed, given the names of its file. */
export function allowanceFor(
  { allow = [] }: Pick<Recipe, 'allow'>,
  name: string,
): (paths?: readonly string[]) => boolean {
  if (allow.includes(name)) return () => true;
  const relative = (path: string): string => path.replace(/^(!?)\/+/, '$1');
  const patterns = allow.map(parseAllowance).flatMap((one) => (one.name === name && one.pattern) || []);
  const matches = matcher(patterns.map(relative));
  return (paths = []) => patterns.length > 0 && paths.map(relative).some(matches);
}

export function isAllowed(
  recipe: Pick<Recipe, 'allow'>,
  { name, paths }: Pick<Warning, 'paths'> & { readonly name: string },
): boolean {
  return allowanceFor(recipe, name)(paths);
}

export function withName({ name, message, at }: Problem & { readonly name: string }): Problem {
  return { message: `${message} [${name}]`, at };
}

export function formatWarning(warning: Warning): string {
  return formatProblem(withName(warning));
}

/** The finding as an error shows it: with the entry of `allow` that lets it through, unless its message has that. */
export function asError<T extends Problem & Pick<Warning, 'paths'> & { readonly name: string }>(finding: T): T {
  const { name, message, paths: [path] = [] } = finding;
  const entry = path && !/[*?[\]\\"]/.test(path) ? `${name}:${path}` : name;
  const hint = /"allow"|allow: /.test(message) ? '' : `. If that is meant, add "${entry}" to "allow"`;
  return { ...finding, ...withName({ ...finding, message: message + hint }) };
}

/** Where the findings of one run end. It shows each warning once, and keeps the errors for `enforce`. */
export interface WarningLog {
  warn(warning: Warning): void;
  /** Those that it has kept. */
  errors(): Problem[];
  /** Throws them. */
  enforce(): void;
  /** Throws them before this failure, of which they may be the cause. */
  rethrow(failure: unknown): never;
}

const STRICTNESS = 'TINSMITH_STRICT makes warnings errors: mend these, or list their names under "allow"';

/** In a strict log, every finding is an error. */
export function warningLog(show: (warning: Warning) => void, isStrict = false): WarningLog {
  const shown = new Set<string>();
  const kept = new Map<string, Warning>();
  const isError = (finding: Warning): boolean => severityOf(finding) === 'error';
  const errors = (): Problem[] => {
    const all = [...kept.values()];
    const problems = all.map((one) => (isError(one) ? asError(one) : { ...one, ...withName(one) }));
    return all.every(isError) ? problems : [...problems, { message: STRICTNESS }];
  };
  return {
    warn(warning) {
      const text = formatWarning(warning);
      if (isStrict || isError(warning)) {
        if (!kept.has(text)) kept.set(text, warning);
      } else if (!shown.has(text)) {
        shown.add(text);
        show(warning);
      }
    },
    errors,
    enforce() {
      if (kept.size > 0) throw new RecipeError(errors());
    },
    rethrow(failure) {
      if (kept.size === 0) throw failure;
      if (failure instanceof RecipeError) throw new RecipeError([...errors(), ...failure.problems]);
      throw isRefusal(failure) ? new RecipeError([...errors(), { message: failure.message }]) : failure;
    },
  };
}
