import { expect, test } from 'vitest';
import { OUTPUT_STEPS } from './fixtures/step-output.ts';
import { engines, project, uncached } from './harness/index.ts';

test.each(engines)("a test's step may open its output again, as another user, on $name", async (engine) => {
  const steps = OUTPUT_STEPS.map(({ script, stdout, stderr }) => ({
    command: `sh -ec '${script}'`,
    stdout: { equals: stdout },
    stderr: { equals: stderr },
  }));
  const tests = [{ name: 'output', steps: [{ command: 'id -un', stdout: { contains: ['runuser'] } }, ...steps] }];
  const recipe = `base: debian:bookworm\nvariants: {app: {tests: ${JSON.stringify(tests)}}}`;
  const built = await engine.build(
    await project({ 'recipe.yml': recipe }),
    uncached({ target: 'app' }, '[test] output'),
  );
  expect(built.log).toContain('still alive');
});
