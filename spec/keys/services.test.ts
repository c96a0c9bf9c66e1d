import { expect, test } from 'vitest';
import { parseDocument, readRecipe, secondsOf } from '../index.ts';

const read = (text: string) => readRecipe(parseDocument('recipe.yml', Buffer.from(`name: a\n${text}`)));
const service = (keys: string): string => `services:\n  db:\n    distro: bookworm\n    ${keys}`;

test.each([
  ['services: {DB: {distro: bookworm}}', 2, 'must be a host name'],
  ['services: {db: {command: a}}', 2, 'needs one of variant, distro'],
  ['variants: {app: {}}\nservices: {db: {variant: ap}}', 3, 'there is no variant "ap": did you mean "app"?'],
  [service('after: db'), 5, 'in a circle, db → db'],
  [service('after: [web]'), 5, 'there is no service "web"'],
  [service('command: []'), 5, 'name a program'],
  [service('replicas: 0'), 5, 'from 1 to 100'],
  [service('ports: [70000]'), 5, 'there is no port 70000'],
  [service('ports: ["a:80"]'), 5, 'is no port'],
  [service('volumes: ["/a,b"]'), 5, 'without any of'],
  [service('volumes: ["/srv/data:/data"]'), 5, 'no folder of the host'],
  [service('ready: [CMD-SHELL, curl localhost]'), 5, 'leave "CMD-SHELL" out'],
  ['image: {healthcheck: {command: [CMD, curl]}}', 2, 'leave "CMD" out'],
  ['image: {healthcheck: {command: a, interval: 1m30}}', 2, 'a time such as 30s'],
  [service('image: postgres'), 5, 'make it the "base" of a variant'],
  [service('depends_on: [web]'), 5, 'write "after"'],
  ['system: {steps: [write: {path: /etc/hosts}]}', 2, 'write /etc/hosts.local'],
  ['system: {steps: [{dir: /etc, replace: {path: resolv.conf, from: a, to: b}}]}', 2, 'resolved.conf.d'],
  [
    `${service('ports: ["81:80"]')}\n  web: {distro: trixie, replicas: 2, ports: ["80:80"]}`,
    6,
    '"db" publishes the port 81 too',
  ],
  ['tests:\n  - services: [db]', 3, 'add it under "services"'],
  [`${service('')}\ntests: [{boot: true, services: [db]}]`, 6, 'runs no "services"'],
  ['variants: {app: {tests: [{boot: true}]}}', 2, 'cannot "boot"'],
  ['image: {ports: ["8080:80"]}', 2, 'an image cannot publish a port'],
  ['image: {healthcheck: {command: a, interval: soon}}', 2, 'a time such as 30s'],
  ['system: {size: 2}', 2, 'is no size'],
  ['system: {hostname: a_b}', 2, 'must be a host name'],
  ['system: {kernel_args: [a="b]}', 2, 'whose double quotes are closed'],
])('%j is refused at its line', (text, line, message) => {
  expect(() => read(text)).toThrow(message);
  expect(() => read(text)).toThrow(`recipe.yml:${line}:`);
});

test.each([
  ['45', 45],
  ['500ms', 0.5],
  ['1m30s', 90],
  ['1h0m5s', 3605],
])('the time %s is %d seconds', (given, seconds) => {
  const { image } = read(`image: {healthcheck: {command: a, interval: ${given}}}`);
  expect(secondsOf(image.healthcheck.interval)).toBe(seconds);
});
