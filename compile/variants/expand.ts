/** Variables in a variant's values. They follow Blubber: `$NAME` and `${NAME}`, and no quotes, escapes or operators. */
import { type Dictionary, fail, locate, MAX_ENVIRONMENT } from '../../spec/index.ts';

const REFERENCE = /\$(?:\{([^}]*)\}|([*#$@!?\d-]|\w+)|\{)/g;

/** An unknown variable is empty. */
export function expand(text: string, env?: Dictionary<string>): string {
  return substitute(text, env, () => '');
}

/** An unknown variable stays as it is, for a shell that may know it. */
export function expandKnown(text: string, env?: Dictionary<string>): string {
  return substitute(text, env, (written) => written);
}

/** Values that may use one another, in the order of their names. In a value, its own name means the variable of `before`. */
export function expandTogether(values: Dictionary<string>, before?: Dictionary<string>): Dictionary<string> {
  const done = new Map<string, string>();
  const expanded = (name: string, users: readonly string[]): string => {
    const [path, text] = [[...users, name], values[name] ?? ''];
    if (users.includes(name))
      fail(`variables use one another in a circle, ${path.join(' → ')}: write one of them out`, locate(values, name));
    if (!done.has(name)) {
      const used = [...text.matchAll(REFERENCE)].map(([, braced, bare]) => braced ?? bare ?? '');
      const others = used.filter((one) => one !== name && Object.hasOwn(values, one));
      const env = Object.fromEntries(others.map((one) => [one, expanded(one, path)]));
      done.set(name, expand(text, { ...before, ...env }));
    }
    return done.get(name) ?? '';
  };
  const names = Object.keys(values).sort();
  return Object.fromEntries(names.map((name) => [name, expanded(name, [])]));
}

function substitute(text: string, env: Dictionary<string> = {}, unknown: (written: string) => string): string {
  let given = 0;
  return text.replace(REFERENCE, (written, braced?: string, name = braced ?? '') => {
    if (!Object.hasOwn(env, name)) return unknown(written);
    given += env[name]?.length ?? 0;
    // Variables that each repeat the one before would double without end.
    if (given > MAX_ENVIRONMENT) fail(`with ${written}, the variables in one value give more than 64 KiB: repeat less`);
    return env[name] ?? '';
  });
}
