import { choice, describe, list, matching, named, record, text, type Value } from '../shapes/index.ts';
import { relations } from './dependencies.ts';
import { step } from './source.ts';

const MEBIBYTES: Readonly<Record<string, number>> = { M: 1, G: 1 << 10, T: 1 << 20 };

export function mebibytesOf(size: string): number {
  const [, number, unit = ''] = /^(\d{1,6}(?:\.\d+)?) ?([MGT])(?:i?B)?$/.exec(size) ?? [];
  if (!Number(number)) throw new Error(`"${size}" is no size: write one such as 800M or 2G`);
  return Math.ceil(Number(number) * (MEBIBYTES[unit] ?? 1));
}

function checkKernelArgument(given: string): void {
  matching(/^[^"\p{Cc}]+$/u, 'one line without double quotes')(given);
  if (/^[^=]* /.test(given))
    throw new Error(
      `only a value may have a space, and "${given}" has one before: give each argument an item of its own`,
    );
}

const LABEL = '[A-Za-z0-9]([A-Za-z0-9-]*[A-Za-z0-9])?';

export const system = named('system', () =>
  record({
    packages: describe("Installed beside the recipe's own, a kernel and systemd.", relations),
    kernel_args: describe(
      "Added to the kernel's command line, one in each item.",
      list(text({ expand: 'known', check: checkKernelArgument })),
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
    steps: describe('Run in order in the system, as root and with a network, once all is installed.', list(step)),
  }),
);
export type System = Value<typeof system>;
