/** How a container's process is started, reached and watched. Images, variants and services share these. */
import { fail } from '../problem.ts';
import {
  count,
  describe,
  list,
  matching,
  named,
  orWrittenAs,
  record,
  type Shape,
  text,
  type Value,
} from '../shapes/index.ts';
import { quoteWord, splitWords } from '../words.ts';

/** Text that is split as by a shell, or the list of its words. */
export function commandLine(line: Shape<string>, word: Shape<string>): Shape<string> {
  return orWrittenAs(line, 'list', list(word), (words) => words.map(quoteWord).join(' '));
}

export function checkCommand(command: string): void {
  if (splitWords(command).length === 0) throw new Error('there is no program to run: name one');
}

const known = text({ expand: 'known' });
const line = commandLine(text({ expand: 'known', check: checkCommand }), known);

export const command: Shape<string> = {
  ...line,
  read(node, reading) {
    const given = line.read(node, reading) || fail(`${reading.key} is empty: name a program`, reading.at);
    const [dockers] = /^CMD(-SHELL)?(?= |$)/.exec(given) ?? [];
    if (dockers)
      fail(
        `${reading.key} starts with its program: leave "${dockers}" out, and write sh -c '…' for a shell`,
        reading.at,
      );
    return given;
  },
};

export interface Port {
  readonly container: number;
  readonly protocol: 'tcp' | 'udp';
  /** Set where it is published. */
  readonly host: number | undefined;
  readonly address: string | undefined;
}

/** `[[ADDRESS:]HOST:]CONTAINER[/udp]`. */
export function parsePort(given: string): Port {
  const [, address, host, container, protocol] =
    /^(?:(?:(\d{1,3}(?:\.\d{1,3}){3}):)?(\d+):)?(\d+)(?:\/(tcp|udp))?$/.exec(given) ?? [];
  if (!container) throw new Error(`"${given}" is no port: write one such as 80, 53/udp or, for a service, "8080:80"`);
  const wrong = [host, container].find((number) => number && (Number(number) < 1 || Number(number) > 65535));
  if (wrong) throw new Error(`there is no port ${wrong}: choose from 1 to 65535`);
  return {
    container: Number(container),
    protocol: protocol === 'udp' ? 'udp' : 'tcp',
    host: host ? Number(host) : undefined,
    address,
  };
}

function checkExposed(given: string): void {
  const { host, container } = parsePort(given);
  if (host) throw new Error(`an image cannot publish a port: write ${container} here, and "${given}" under "services"`);
}

const SECONDS: Readonly<Record<string, number>> = { ms: 0.001, s: 1, m: 60, h: 3600 };

export function secondsOf(duration: string): number {
  const parts = [...duration.matchAll(/(\d+)(\D*)/g)];
  return parts.reduce((sum, [, number, unit = '']) => sum + Number(number) * (SECONDS[unit] ?? 1), 0);
}

const duration = text({
  expand: 'known',
  check: matching(/^(?=[1-9])(\d{1,6}|(\d{1,6}(ms|s|m|h)){1,4})$/, 'a time such as 30s or 1m30s'),
});

const healthcheck = named('healthcheck', () =>
  record(
    {
      command: describe('Succeeds while the container is well. There is no shell unless you ask for one.', command),
      interval: describe('The time between two checks; `30s` by default.', duration),
      timeout: describe('How long one may take; `30s` by default.', duration),
      start_period: describe('How long after the start a failure does not count.', duration),
      retries: describe('How many failures in a row make it unhealthy; 3 by default.', count),
    },
    { required: ['command'] },
  ),
);
export type Healthcheck = Value<typeof healthcheck>;

export const processFields = {
  ports: describe(
    'The ports on which it listens, such as `8080` or `53/udp`.',
    list(text({ expand: 'known', check: checkExposed })),
  ),
  healthcheck: describe("How an engine tells that a container is well. Replaces the base's.", healthcheck),
};
