import { expect, test } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { parseDocument, readRecipe } from '../../../spec/index.ts';
import { kubernetesFile } from './kubernetes.ts';
import { processesOf } from './processes.ts';
import { quadletFiles } from './quadlet.ts';

const text = `name: app
image: {entrypoint: web, healthcheck: {command: web --ping, interval: 5s, start_period: 2m}}
services:
  web: {distro: trixie}
  worker: {distro: trixie, command: work, ready: work --ping}`;
const processes = processesOf(readRecipe(parseDocument('r.yml', Buffer.from(text))), {}, (name) => name);

test("Kubernetes does not kill a service for failing the check of the image's own program", () => {
  const [, web, , worker] = parseAllDocuments(kubernetesFile('app', processes, {})).map(
    (one) => one.toJS().spec.template?.spec.containers[0],
  );
  expect(web.livenessProbe).toMatchObject({ exec: { command: ['web', '--ping'] }, initialDelaySeconds: 120 });
  expect(worker.livenessProbe).toBeUndefined();
  expect(worker.readinessProbe.exec.command).toEqual(['work', '--ping']);
});

test("a quadlet has the times of the image's check, and systemd waits as long as those allow", () => {
  const units = quadletFiles('app', processes);
  expect(units['app-web.container']).toContain('HealthInterval=5s\nHealthTimeout=30s\nHealthStartPeriod=120s\n');
  expect(units['app-web.container']).toContain(`TimeoutStartSec=${90 + 120 + 3 * 35}\n`);
  expect(units['app-worker.container']).toContain('HealthInterval=2s\nHealthTimeout=10s\nHealthStartPeriod=120s\n');
});

test('a service with nothing to run is refused at its line', () => {
  const recipe = readRecipe(parseDocument('r.yml', Buffer.from(text.replace('entrypoint: web, ', ''))));
  expect(() => processesOf(recipe, {}, (name) => name)).toThrow(/r.yml:4: .*give the service a "command"/);
});
