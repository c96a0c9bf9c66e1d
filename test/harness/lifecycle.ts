import { randomUUID } from 'node:crypto';
import { expect } from 'vitest';
import { stringify } from 'yaml';
import { docker } from './docker.ts';
import type { BuildOptions } from './engine.ts';
import { example } from './project.ts';
import { filesIn } from './recipes.ts';

interface Commands {
  readonly add: string;
  readonly remove: string;
}

/** Has a real systemd judge what the scripts of examples/daemon do to its unit. `/next` holds its next release. */
export async function judgeLifecycle(options: BuildOptions, { add, remove }: Commands): Promise<void> {
  const daemon = await example('daemon');
  const { out: next } = await docker.build(daemon, { ...options, args: { VERSION: '1.0.1' } });
  const unit = 'tinsmith-pulse.service';
  const invocation = `systemctl show --value --property=InvocationID ${unit}`;
  const sh = (script: string, more = {}) => ({ command: `sh -ec '${script}'`, ...more });
  const isActive = { command: `systemctl is-active ${unit}` };
  const mounts = [{ dest: '/next', spec: { context: { name: 'next' } } }];
  const tests = [
    {
      name: 'starts at boot',
      steps: [
        isActive,
        sh('until test -s /var/lib/tinsmith-pulse/last; do sleep 1; done'),
        sh(`${invocation} >/first`),
      ],
      files: { '/var/lib/tinsmith-pulse/last': { matches: ['^[0-9]{10}'] }, '/next/none': { not_exist: true } },
    },
    {
      name: 'restarts on an upgrade',
      mounts,
      steps: [sh(add), isActive, sh(`test "$(${invocation})" != "$(cat /first)"`)],
    },
    {
      name: 'stops on removal',
      steps: [sh(remove), sh(`systemctl is-active ${unit} || :`, { stdout: { equals: 'inactive\n' } })],
      files: { [`/etc/systemd/system/multi-user.target.wants/${unit}`]: { not_exist: true, no_follow: true } },
    },
    { name: 'starts on installation', mounts, steps: [sh(add), isActive] },
    {
      name: 'has what other tests have',
      dir: '/new folder',
      // So that no cache has it.
      env: { A: 'one two', B: randomUUID() },
      steps: [
        sh('cat; echo "$A $PWD"; echo bad >&2; ln -s "a b" link; chmod 4750 .', {
          stdin: 'in\n',
          stdout: { equals: 'in\none two /new folder\n' },
          stderr: { equals: 'bad\n' },
        }),
      ],
      files: { link: { link_target: 'a b' }, '.': { is_dir: true, permissions: '04750' } },
    },
  ].map((one) => ({ ...one, boot: true }));
  const recipe = (await filesIn(daemon.dir))['recipe.yml']?.replace(/^tests:.*/ms, () => stringify({ tests }));
  await daemon.write({ 'recipe.yml': recipe });
  const { log, ran } = await docker.build(daemon, { ...options, contexts: { ...options.contexts, next } });
  expect(ran.filter((name) => name.startsWith('[test] boot'))).toHaveLength(1);
  expect(log).toContain('== has what other tests have');
}
