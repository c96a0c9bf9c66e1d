// Runs the property tests for longer, on cases that they have not seen. Arguments go to vitest.
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';

const { FUZZ_SEED = String(randomInt(2 ** 31)), FUZZ_FACTOR = '20' } = process.env;
console.log(`To repeat this run: FUZZ_SEED=${FUZZ_SEED} FUZZ_FACTOR=${FUZZ_FACTOR} npm run fuzz`);

const timeout = `--testTimeout=${30_000 * Number(FUZZ_FACTOR)}`;
const properties = ['related', 'test/harness/seeded.ts', '--run'];
const { status } = spawnSync('vitest', [...properties, timeout, ...process.argv.slice(2)], {
  stdio: 'inherit',
  env: { ...process.env, FUZZ_SEED, FUZZ_FACTOR },
});
process.exitCode = status ?? 1;
