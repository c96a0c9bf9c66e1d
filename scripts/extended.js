// Runs the extended suite in parts, and trims the engines before each: in one piece it needs over 65 GB of disk.
// With arguments, which go to vitest, it is a single run.
import { spawnSync } from 'node:child_process';

const PARTS = 6;

const passes = (command, ...args) => spawnSync(command, args, { stdio: 'inherit' }).status === 0;
const testsPass = (...args) => passes('vitest', 'run', '--project=extended', ...args);

function partPasses(part) {
  console.log(`\nPart ${part} of ${PARTS}. To repeat it: npm run test:extended -- --shard=${part}/${PARTS}`);
  return passes('npm', 'run', '--silent', 'engines', '--', 'trim') && testsPass(`--shard=${part}/${PARTS}`);
}

function allPartsPass() {
  const failed = Array.from({ length: PARTS }, (_, index) => index + 1).filter((part) => !partPasses(part));
  console.log(failed.length > 0 ? `\nThese parts failed: ${failed.join(', ')}` : `\nAll ${PARTS} parts passed.`);
  return failed.length === 0;
}

const args = process.argv.slice(2);
process.exitCode = (args.length > 0 ? testsPass(...args) : allPartsPass()) ? 0 : 1;
