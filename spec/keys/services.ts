import { MAX_CHOICES } from '../limits.ts';
import { locate } from '../positions.ts';
import { fail, type Location, suggest } from '../problem.ts';
import {
  atMost,
  checked,
  choice,
  count,
  type Dictionary,
  describe,
  dictionary,
  list,
  matching,
  oneOrMore,
  record,
  text,
  type Value,
} from '../shapes/index.ts';
import { VARIABLE_NAME } from '../variables.ts';
import { command, parsePort } from './process.ts';
import { absolutePath, requiredText } from './values.ts';

const MOST_REPLICAS = 100;
const name = text({ expand: 'known', allowEmpty: false });

const COMPOSE_KEYS = new Map([
  ['image', 'make it the "base" of a variant, and name that as "variant"'],
  ['build', 'name a "variant" or a "distro"'],
  ['depends_on', 'write "after"'],
  ['entrypoint', 'write "command"'],
  ['environment', 'write "env"'],
  ['healthcheck', 'write "ready", or give the image a "healthcheck"'],
]);

const fields = record(
  {
    variant: describe('The variant that is its image.', name),
    distro: describe('The distro whose `container` is its image.', name),
    command: describe("Replaces the image's entrypoint. There is no shell unless you ask for one.", command),
    ready: describe("Succeeds once it can be used; by default the image's `healthcheck`.", command),
    env: describe(
      'Variables, over those of the image.',
      dictionary(text({ expand: 'known' }), text({ check: matching(VARIABLE_NAME, 'a variable name') })),
    ),
    ports: describe(
      'Its ports: `80` for other services, and `"8080:80"` or `"127.0.0.1:8080:80"` to publish it too.',
      list(text({ expand: 'known', check: parsePort })),
    ),
    after: describe('Services that must be ready before it starts.', oneOrMore(requiredText)),
    replicas: describe('How many of it run; 1 by default.', count),
    volumes: describe('Folders that outlast its containers.', list(absolutePath)),
    restart: describe('When it is started again; `no` by default.', choice(['no', 'on-failure', 'always'])),
  },
  { oneOf: ['variant', 'distro'], elsewhere: COMPOSE_KEYS },
);
export type Service = Value<typeof fields>;

function checkService(service: Service): void {
  const { replicas = 1, volumes = [] } = service;
  if (replicas < 1 || replicas > MOST_REPLICAS)
    fail(`"replicas" must be from 1 to ${MOST_REPLICAS}`, locate(service, 'replicas'));
  for (const [index, path] of volumes.entries()) {
    const at = locate(volumes, index);
    if (path.includes(':'))
      fail('a volume has no options and is no folder of the host: write its path in the container alone', at);
    if (/[,"\\]|\s$/.test(path) || volumes.indexOf(path) < index)
      fail('name each volume once, and without any of , " \\', at);
  }
}

/** The host's ports that a published port takes: one for each replica. */
export function hostPorts(host: number, { replicas = 1 }: Service): number[] {
  return Array.from({ length: replicas }, (_, index) => host + index);
}

function checkPorts(services: Dictionary<Service>): void {
  const taken = new Map<string, string>();
  for (const [name, service] of Object.entries(services)) {
    for (const [index, { host, protocol, address = '' }] of (service.ports ?? []).map(parsePort).entries()) {
      for (const port of host ? hostPorts(host, service) : []) {
        const other = taken.get(`${address} ${port} ${protocol}`);
        const problem = other
          ? `"${other}" publishes the port ${port} too`
          : port > 65535 && `there is no port ${port}`;
        if (problem) fail(`${problem}, and each replica takes the next: choose another`, locate(service.ports, index));
        taken.set(`${address} ${port} ${protocol}`, name);
      }
    }
  }
}

/** The named ones and those that they are `after`, each behind those that it needs. `names` knows their lines. */
export function startOrder(services: Dictionary<Service>, names: readonly string[]): [string, Service][] {
  const order = new Map<string, Service>();
  function visit(name: string, path: readonly string[], at: Location | undefined): void {
    const remedy = Object.keys(services).length > 0 ? suggest(name, Object.keys(services)) : 'add it under "services"';
    const service =
      (Object.hasOwn(services, name) && services[name]) || fail(`there is no service "${name}": ${remedy}`, at);
    if (path.includes(name))
      fail(`services are after one another in a circle, ${[...path, name].join(' → ')}: remove one link`, at);
    if (order.has(name)) return;
    for (const earlier of service.after ?? []) visit(earlier, [...path, name], locate(service, 'after'));
    order.set(name, service);
  }
  for (const [index, name] of names.entries()) visit(name, [], locate(names, index));
  return [...order];
}

export const services = describe(
  'Processes that belong together, by the host name that each has for the others.',
  checked(
    atMost(
      MAX_CHOICES,
      dictionary(
        checked(fields, checkService),
        text({
          check: matching(/^[a-z]([a-z0-9-]{0,38}[a-z0-9])?$/, 'a host name: up to 40 small letters, digits and "-"'),
        }),
      ),
    ),
    (all) => {
      startOrder(all, Object.keys(all));
      checkPorts(all);
    },
  ),
);
