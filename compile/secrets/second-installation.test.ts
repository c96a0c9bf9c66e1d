import { expect, test } from 'vitest';
import { image, run } from '../../llb/index.ts';
import { installedAgain } from './second-installation.ts';

test('repeats each installation and what follows it, and nothing else', () => {
  const base = run(image('debian'), { args: ['prepare'] }).root;
  const packages = run(image('debian'), { args: ['compile'] }).root;
  const mounts = { '/in': { type: 'bind', from: packages } } as const;
  const installed = run(base, { args: ['/bin/sh', '/bin/without-keys.sh'], mounts }).root;
  const step = installedAgain(run(installed, { args: ['step'] }).root).output.vertex;
  const installation = step.inputs[0].vertex;
  expect(step.body.exec.process).toMatchObject({ args: ['step'], env: [] });
  expect(installation.body.exec.process.env).toEqual(['INSTALLS_AGAIN=1']);
  expect(installation.inputs[0].vertex).toBe(base.output.vertex);
  expect(installation.inputs[1].vertex).toBe(packages.output.vertex);
});
