import { hostPorts, type Port, type Service } from '../../../spec/index.ts';
import type { Probe, Process } from './processes.ts';
import { ifAny, printYaml, withoutVariables } from './yaml.ts';

/** `more` adds to or replaces the keys of a service. */
export function composeFile(
  name: string | undefined,
  processes: readonly Process[],
  more: (process: Process) => object = () => ({}),
): string {
  const conditionOf = (earlier: string): string =>
    processes.some((one) => one.name === earlier && one.ready) ? 'service_healthy' : 'service_started';
  const serviceOf = ({ service, image, args, ready, env, ports, volumes }: Process): object => ({
    image: image.reference,
    entrypoint: args?.map(withoutVariables),
    environment: ifAny(Object.fromEntries(Object.entries(env).map(([key, value]) => [key, withoutVariables(value)]))),
    ports: ifAny(ports.flatMap((port) => published(port, service))),
    volumes: ifAny(volumes.map(({ name: volume, path }) => `${volume}:${withoutVariables(path)}`)),
    healthcheck: service.ready && ready && healthcheckOf(ready),
    depends_on: service.after && Object.fromEntries(service.after.map((one) => [one, { condition: conditionOf(one) }])),
    restart: service.restart,
    deploy: service.replicas && { replicas: service.replicas },
  });
  return printYaml({
    name,
    services: Object.fromEntries(processes.map((one) => [one.name, { ...serviceOf(one), ...more(one) }])),
    volumes: ifAny(Object.fromEntries(processes.flatMap(({ volumes }) => volumes.map((volume) => [volume.name, {}])))),
  });
}

/** Docker takes the start period from the image. */
function healthcheckOf({ args, interval, timeout, retries }: Probe): object {
  return { test: ['CMD', ...args.map(withoutVariables)], interval: `${interval}s`, timeout: `${timeout}s`, retries };
}

/** Each replica takes one of a range. */
function published({ host, address, container, protocol }: Port, service: Service): string[] {
  if (!host) return [];
  const range = [...new Set([host, hostPorts(host, service).at(-1)])].join('-');
  return [`${address ? `${address}:` : ''}${range}:${container}/${protocol}`];
}
