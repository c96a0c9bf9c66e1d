/** What is allowed, and far more often a slip than meant. */
import {
  type Artifacts,
  type Dictionary,
  locate,
  nearMiss,
  type Problem,
  type Recipe,
  type Test,
  viewsOf,
} from '../../spec/index.ts';
import { distroKeys } from '../formats/index.ts';
import { contentsOf } from '../packages/contents.ts';

export function warningsOf(recipe: Recipe): Problem[] {
  const views = viewsOf(recipe);
  const tests = [...views, ...Object.values(recipe.variants ?? {})].flatMap((one) => one.tests ?? []);
  return [
    ...misspeltDistros(recipe),
    ...tests.flatMap(shellOperators),
    ...views.flatMap((view) => [...doubledFolders(view.artifacts), ...misspeltArchitectures(view), ...strangers(view)]),
  ];
}

function misspeltDistros({ targets = {} }: Recipe): Problem[] {
  return Object.entries(targets).flatMap(([key, { frontend }]) => {
    // Another release of a known distro differs by a digit.
    const near = !frontend && !distroKeys.includes(key) && !/\d/.test(key) && nearMiss(key, distroKeys, 0.3);
    return near ? { message: `there is no distro "${key}": did you mean "${near}"?`, at: locate(targets, key) } : [];
  });
}

function shellOperators({ steps = [] }: Test): Problem[] {
  return steps.flatMap((step) => {
    const unquoted = step.command.replace(/\\.|'[^']*'|"(\\.|[^"\\])*"/gs, 'x');
    const [, operator] = /\s(\|\|?|&&|;|>>?|<)\s/.exec(unquoted) ?? [];
    const message = `a test has no shell, so "${operator}" is an argument: write sh -c '…', or use several steps`;
    return operator ? { message, at: locate(step, 'command') } : [];
  });
}

function doubledFolders({ binaries, configFiles, createDirectories }: Artifacts = {}): Problem[] {
  const subpaths = (entries: Artifacts['binaries'] = {}): [string, Problem['at']][] =>
    Object.entries(entries).map(([key, { subpath = '' }]) => [subpath, locate(entries, key)]);
  const names = (entries: Dictionary<unknown> = {}): [string, Problem['at']][] =>
    Object.keys(entries).map((key) => [key, locate(entries, key)]);
  const below = {
    '/usr/bin/': subpaths(binaries),
    '/etc/': [...subpaths(configFiles), ...names(createDirectories?.config)],
    '/var/lib/': names(createDirectories?.state),
  };
  return Object.entries(below).flatMap(([root, paths]) =>
    paths
      .filter(([path]) => `${path}/`.startsWith(root))
      .map(([path, at]) => ({ message: `this becomes ${root}${path.slice(1)}: leave out ${root}`, at })),
  );
}

const ARCHITECTURES = ['amd64', 'arm64', 'x86_64', 'aarch64', 'ppc64le', 'riscv64', 's390x'];

function misspeltArchitectures({ dependencies: { build, runtime, recommends, test } = {} }: Recipe): Problem[] {
  return [build, runtime, recommends, test].flatMap((relations = {}) =>
    Object.entries(relations).flatMap(([name, { arch = [] }]) =>
      arch.flatMap((given) => {
        const sorted = (word: string): string => [...word].sort().join('');
        const meant = ARCHITECTURES.find((known) => known !== given && sorted(known) === sorted(given));
        const message = `there is no architecture "${given}": did you mean "${meant}"?`;
        return meant ? { message, at: locate(relations, name) } : [];
      }),
    ),
  );
}

/** Accounts that a system has from the start. */
const BUILT_IN =
  /^(\d+|adm|audio|backup|bin|daemon|dialout|disk|games|lp|mail|man|nobody|nogroup|operator|shadow|staff|sudo|sys|tty|users|utmp|video|wheel|www-data)$/;

function strangers(recipe: Recipe): Problem[] {
  // Either of these may make the account.
  if (recipe.dependencies?.runtime || recipe.scripts) return [];
  const { users = [], groups = [] } = recipe.artifacts ?? {};
  const made = [...users, ...groups].map(({ name }) => name);
  return contentsOf(recipe).flatMap(({ user, group, at }) => {
    const name = [user, group].find((one) => one && !made.includes(one) && !BUILT_IN.test(one));
    return name ? { message: `nothing makes the account "${name}": add it to "users" or "groups"`, at } : [];
  });
}
