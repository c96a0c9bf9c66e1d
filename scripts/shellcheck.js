// Runs shellcheck on every shell program of the project.
import { execFileSync, spawnSync } from 'node:child_process';

const listed = execFileSync('git', ['ls-files', '-z', '-co', '--exclude-standard', '*.sh', '.ci/run'], {
  encoding: 'utf8',
});
const files = listed.split('\0').filter(Boolean);
// A program finds the files of the other folders beside it when it runs.
const sources = ['SCRIPTDIR', 'compile/exec', 'compile/locks', 'compile/packages/staging', 'compile/formats/kit'].map(
  (folder) => `--source-path=${folder}`,
);
const { status, error } = spawnSync('shellcheck', ['--external-sources', ...sources, ...files], {
  stdio: 'inherit',
});
if (error) console.error('shellcheck is not installed: apt-get install shellcheck');
process.exit(status ?? 1);
