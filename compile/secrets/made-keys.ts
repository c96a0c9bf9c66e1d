/** A package's script may make a key for the machine. All users of an image would share that, so it stays in no layer. */
import { posix } from 'node:path';
import { copy, file, mkdir, mkfile, type State, scratch } from '../../llb/index.ts';
import type { Dictionary, Location } from '../../spec/index.ts';
import { type Program, program } from '../exec/program.ts';
import type { Compilation } from '../model/build.ts';
import { KEYS_LEFT_OUT, withPaths } from '../model/paths.ts';
import madeKeys from './made-keys.sh';
import withoutKeysScript from './without-keys.sh';

/** The program that finds and removes them. */
export const MADE_KEYS: Dictionary<string> = { 'made-keys.sh': withPaths(madeKeys) };

export const WITHOUT_KEYS = 'without-keys.sh';

/** A package manager's program and its arguments, changed so that the keys are gone from `root` when it ends. */
export function withoutKeys({ main, files }: Program, args: readonly string[], root: string): [Program, string[]] {
  return [program(WITHOUT_KEYS, withPaths(withoutKeysScript), { ...files, ...MADE_KEYS }), [root, main, ...args]];
}

const MAKERS: readonly (readonly [key: RegExp, command: string])[] = [
  [/^\/etc\/ssh\/ssh_host_/, 'ssh-keygen -A'],
  [/\/ssl-cert-snakeoil\.key$/, 'make-ssl-cert generate-default-snakeoil'],
  [/^\/etc\/dropbear\//, 'dropbear -R'],
  [/\/rndc\.key$/, 'rndc-confgen -a'],
];

/** Says which keys a container lacks, and how it gets its own. */
export function warnOfKeys(build: Compilation, image: State, at: Location | undefined): void {
  auditList(build, image, KEYS_LEFT_OUT, (keys) => {
    if (keys.length === 0) return;
    const commands = MAKERS.flatMap(([key, command]) => (keys.some((one) => key.test(one)) ? `"${command}"` : []));
    const how = commands.length > 0 ? `, as with ${commands.join(' and ')},` : ',';
    const message = `the image leaves out the keys that packages' scripts made, as all its users would share them: ${keys.join(', ')}. Make them when a container starts${how} or mount them`;
    build.host.warn({ name: 'key-left-out', message, at });
  });
}

/** Has `judge` read the paths in a list of made-keys.sh, which the image may lack. */
export function auditList(
  { host }: Compilation,
  image: State,
  list: string,
  judge: (paths: string[]) => void | Promise<void>,
): void {
  const options = { name: '[internal] list what scripts made', group: '[internal] read the image' };
  const folder = posix.dirname(list);
  // For a pattern the engine would walk the whole image, so it gets this folder alone.
  const own = file(
    scratch,
    [copy(file(image, [mkdir(folder)], options), folder, folder, { contentsOnly: true })],
    options,
  );
  const holder = file(scratch, [mkfile('/made', ''), copy(own, `${list}*`, '/made', { glob: 'optional' })], options);
  host.audit(holder, 'made', (text) => judge(text.split('\n').filter(Boolean)));
}
