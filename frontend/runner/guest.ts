/** A virtual machine as the place of a test. compile/testing/agent.sh is the other end. */
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { call } from '../../compile/exec/shell.ts';
import type { Outputs } from './command.ts';
import { type Place, PlaceLost } from './place.ts';

export interface Guest extends Place {
  /** Runs a shell script. Throws `PlaceLost` once the machine has stopped, or has once been too slow. */
  ask(script: string): Promise<Answer>;
  isRunning(): boolean;
}

interface Answer extends Outputs {
  readonly status: number;
}

export function startGuest([program = '', ...args]: readonly string[], seconds: number): Guest {
  const emulator = spawn(program, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  // That it has stopped shows in its output.
  emulator.stdin.on('error', () => {});
  const answers = createInterface({ input: emulator.stdout })[Symbol.asyncIterator]();
  let [loss, isRunning]: [string | undefined, boolean] = [undefined, true];

  async function ask(script: string): Promise<Answer> {
    if (loss) throw new PlaceLost(loss);
    emulator.stdin.write(`${Buffer.from(script).toString('base64')}\n`);
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<undefined>((resolve) => {
      timer = setTimeout(() => resolve(undefined), seconds * 1000);
    });
    const answer = await Promise.race([answers.next(), late]).finally(() => clearTimeout(timer));
    if (!answer || answer.done) {
      isRunning = !answer;
      loss = answer ? 'the machine has stopped' : `no end within ${seconds} seconds, which TINSMITH_BOOT_TIMEOUT sets`;
      throw new PlaceLost(loss);
    }
    const [status, stdout = '', stderr = ''] = answer.value.split(' ');
    return { status: Number(status), stdout: Buffer.from(stdout, 'base64'), stderr: Buffer.from(stderr, 'base64') };
  }

  return {
    ask,
    isRunning: () => isRunning,
    makeFolder: async (path) => void (await ask(call('mkdir', '-p', '--', path))),
    async run({ args, env, stdin }, dir) {
      const variables = Object.entries({ HOME: '/root', ...env }).map(([name, value]) => `${name}=${value}`);
      const { status, ...outputs } = await ask(
        `${call('printf', '%s', stdin)} >"$folder/stdin" && ${call('cd', dir)} &&
        exec ${call('env', '-i', ...variables, ...args)} <"$folder/stdin"`,
      );
      return { outputs, failure: status === 0 ? undefined : `exit code ${status}` };
    },
    async read(path) {
      const answer = await ask(call('cat', path));
      return answer.status === 0 ? answer.stdout : unreadable(answer);
    },
    async stat(path, follow) {
      const target = follow ? ':' : `{ ${call('readlink', '-n', path)} || :; }`;
      const answer = await ask(`${call('stat', ...(follow ? ['-L'] : []), '-c', '%f', path)} && ${target}`);
      if (answer.status !== 0) return unreadable(answer);
      const [, hexadecimal = '', link] = /^(\w+)\n(.+)?$/s.exec(`${answer.stdout}`) ?? [];
      const mode = Number.parseInt(hexadecimal, 16);
      return { isFolder: (mode & 0o170000) === 0o040000, mode, target: link };
    },
  };
}

function unreadable({ stderr }: Answer): string {
  const message = `${stderr}`.trim();
  return /(No such file or directory|Not a directory)$/.test(message) ? 'absent' : message;
}
