/** What is allowed, and more often a slip than meant. docs/warnings.md explains each name, and none may change. */
import { formatProblem, type Problem, type Recipe, RecipeError } from '../../spec/index.ts';

export const WARNING_NAMES = [
  // Of the recipe.
  'debian-folder',
  'doubled-folder',
  'idle-key',
  'left-out',
  'left-out-text',
  'misspelt-name',
  'old-revision',
  'shell-in-command',
  'shell-in-env',
  'shell-in-test',
  'unknown-account',
  // Of the way that it is built.
  'cannot-start',
  'dev-packages',
  'idle-option',
  'local-image',
  'not-locked',
  'prebuilt-package',
  'recipe-in-source',
  'signer-replaced',
  'skipped-signing',
  'skipped-tests',
  'unsigned-index',
  // Of the file list.
  'build-rpath',
  'cron-name',
  'dangling-link',
  'destdir-in-file',
  'foreign-program',
  'lfs-pointer',
  'lost-set-id',
  'missing-interpreter',
  'multi-arch',
  'named-pipe',
  'noarch-library',
  'outside-destdir',
  'unusable-mode',
  'page-section',
  'stray-path',
  'system-cache',
  'thin-archive',
  'unit-cannot-enable',
  'unmanaged-unit',
  'unmet-requirement',
  'unportable-module',
  'unreachable-library',
  'usr-local',
  'world-writable',
  // Of `verify`.
  'left-behind',
  'no-linter',
  'same-time',
  'upgrade-differs',
] as const;

export interface Warning extends Problem {
  readonly name: (typeof WARNING_NAMES)[number];
}

export function isAllowed({ allow = [] }: Pick<Recipe, 'allow'>, { name }: { readonly name: string }): boolean {
  return allow.includes(name);
}

export function withName({ name, message, at }: Problem & { readonly name: string }): Problem {
  return { message: `${message} [${name}]`, at };
}

export function formatWarning(warning: Warning): string {
  return formatProblem(withName(warning));
}

/** Where the warnings of one run end. It shows each once or, if it is strict, keeps them for `enforce`. */
export interface WarningLog {
  warn(warning: Warning): void;
  /** Throws those that it has kept. */
  enforce(): void;
}

export function warningLog(show: (warning: Warning) => void, isStrict = false): WarningLog {
  const seen = new Map<string, Warning>();
  return {
    warn(warning) {
      const text = formatWarning(warning);
      if (!seen.has(text) && !isStrict) show(warning);
      seen.set(text, warning);
    },
    enforce() {
      if (!isStrict || seen.size === 0) return;
      const why = 'TINSMITH_STRICT makes warnings errors: mend these, or list their names under "allow"';
      throw new RecipeError([...[...seen.values()].map(withName), { message: why }]);
    },
  };
}
