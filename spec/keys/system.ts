import { posix } from 'node:path';
import { locate } from '../positions.ts';
import { fail } from '../problem.ts';
import { checked, choice, describe, list, matching, named, record, text, type Value } from '../shapes/index.ts';
import { relations } from './dependencies.ts';
import { step } from './source.ts';

const MEBIBYTES: Readonly<Record<string, number>> = { M: 1, G: 1 << 10, T: 1 << 20 };

export function mebibytesOf(size: string): number {
  const [, number, unit = ''] = /^(\d{1,6}(?:\.\d+)?) ?([MGT])(?:i?B)?$/.exec(size) ?? [];
  if (!Number(number)) throw new Error(`"${size}" is no size: write one such as 800M or 2G`);
  return Math.ceil(Number(number) * (MEBIBYTES[unit] ?? 1));
}

const checkKernelArguments = matching(/^([^"\p{Cc}]|"[^"\p{Cc}]*")+$/u, 'one line whose double quotes are closed');

/** The engine puts its own in their place while a step runs. */
const HIDDEN_FROM_STEPS: ReadonlyMap<string, string> = new Map([
  ['/etc/hosts', 'write /etc/hosts.local, whose lines are added to it'],
  ['/etc/resolv.conf', 'name your servers in a file of /etc/systemd/resolved.conf.d'],
]);

function checkReach({ dir = '', write, replace }: Value<typeof step>): void {
  for (const edit of [write, replace]) {
    const path = posix.resolve('/', dir, edit?.path ?? '');
    const remedy = edit && HIDDEN_FROM_STEPS.get(path);
    if (remedy) fail(`no step can change ${path}: ${remedy}`, locate(edit, 'path'));
  }
}

const LABEL = '[A-Za-z0-9]([A-Za-z0-9-]*[A-Za-z0-9])?';

export const system = named('system', () =>
  record({
    packages: describe("Installed beside the recipe's own, a kernel and systemd.", relations),
    kernel_args: describe(
      "Added to the kernel's command line as they are.",
      list(text({ expand: 'known', check: checkKernelArguments })),
    ),
    hostname: describe(
      'By default `localhost`, until DHCP gives one.',
      text({
        expand: 'known',
        check: matching(
          new RegExp(`^(?=.{1,64}$)${LABEL}(\\.${LABEL})*$`),
          'a host name: up to 64 letters, digits, "-" and "."',
        ),
      }),
    ),
    size: describe(
      "The disk's size, such as `2G`. By default a little more than its files take.",
      text({ expand: 'known', check: mebibytesOf }),
    ),
    format: describe("The disk's format; `raw` by default.", choice(['raw', 'qcow2'], { expand: 'known' })),
    steps: describe(
      'Run in order in the system, as root and with a network, once all is installed.',
      list(checked(step, checkReach)),
    ),
  }),
);
export type System = Value<typeof system>;
