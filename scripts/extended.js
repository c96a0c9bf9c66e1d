// Runs the extended suite in parts, and trims the engines between them: in one piece it needs over 65 GB of disk.
// With arguments, which go to vitest, it is a single run.
import { spawnSync } from 'node:child_process';
import { statfsSync } from 'node:fs';
import { homedir } from 'node:os';

const PARTS = 6;
/** The bytes that one part may take. Trimming takes minutes, so it waits until fewer are free. */
const ROOM = 30e9;

const passes = (command, ...args) => spawnSync(command, args, { stdio: 'inherit' }).status === 0;
const testsPass = (...args) => passes('vitest', 'run', '--project=extended', ...args);

function partPasses(part) {
  console.log(`\nPart ${part} of ${PARTS}. To repeat it: npm run test:extended -- --shard=${part}/${PARTS}`);
  const { bavail, bsize } = statfsSync(homedir());
  const hasRoom = bavail * bsize > ROOM || passes('npm', 'run', '--silent', 'engines', '--', 'trim');
  return hasRoom && testsPass(`--shard=${part}/${PARTS}`);
}

function allPartsPass() {
  const failed = Array.from({ length: PARTS }, (_, index) => index + 1).filter((part) => !partPasses(part));
  console.log(failed.length > 0 ? `\nThese parts failed: ${failed.join(', ')}` : `\nAll ${PARTS} parts passed.`);
  return failed.length === 0;
}

const args = process.argv.slice(2);
process.exitCode = (args.length > 0 ? testsPass(...args) : allPartsPass()) ? 0 : 1;
