import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { startGuest } from '../../pack/runner/testing/guest.ts';
import { OUTPUT_STEPS } from '../../test/fixtures/step-output.ts';
import { folderWith } from '../../test/harness/jobs.ts';

test('the agent gives all that a step printed, and nothing of an earlier one', async () => {
  const folder = folderWith();
  // Node's socket stands for the machine's port.
  const agent = readFileSync(new URL('agent.sh', import.meta.url), 'utf8')
    .replace(/^modprobe.*^exec 3<>\S+/ms, 'exec 3<&0')
    .replace('>&3', '')
    .replace('/run/', `${folder}/`);
  const guest = startGuest(['timeout', '30', 'sh', '-c', agent], 25);
  const binary = {
    script: 'printf "\\0\\377\\n\\n"; exit 3',
    stdout: '\0\xff\n\n',
    stderr: '',
    failure: 'exit code 3',
  };
  const env = { PATH: process.env.PATH, TMPDIR: folder };
  try {
    for (const { script, ...expected } of [...OUTPUT_STEPS, binary]) {
      const { outputs, failure } = await guest.run({ args: ['sh', '-ec', script], env, stdin: '' }, folder);
      const [stdout, stderr] = [outputs.stdout, outputs.stderr].map((one) => one.toString('latin1'));
      expect({ stdout, stderr, failure }).toEqual(expected);
    }
  } finally {
    await guest.ask('kill $PPID').catch(() => {});
  }
});
