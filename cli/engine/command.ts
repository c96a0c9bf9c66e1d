import type { Command } from 'commander';
import { Failure } from '../failure.ts';
import { say } from '../progress.ts';
import { catchInterruptions } from '../system/interruption.ts';
import { checkEmbeddedCanRun, embeddedEngine } from './choose.ts';
import { isRunning, leaseDaemon, stopDaemon } from './daemon.ts';

export function addEngineCommand(program: Command): void {
  const engine = program
    .command('engine')
    .description('manage the embedded engine')
    .hook('preAction', () => catchInterruptions());
  engine.command('start').description('start it, and keep it running between builds').action(start);
  engine.command('stop').description('stop it, once the builds that use it have ended').action(stop);
  engine.command('env').description('print the exports with which plain docker reaches it').action(printEnv);
}

async function start(): Promise<void> {
  await checkEmbeddedCanRun();
  const lease = await leaseDaemon(embeddedEngine());
  await lease.keep();
  await lease.release();
  say('the embedded engine runs until "tinsmith engine stop"');
}

async function stop(): Promise<void> {
  const messages = {
    stopped: 'the embedded engine has stopped',
    'in use': 'the embedded engine will stop when the builds that use it have ended',
    'not running': 'the embedded engine is not running',
  };
  say(messages[await stopDaemon(embeddedEngine())]);
}

async function printEnv(): Promise<void> {
  const engine = embeddedEngine();
  if (!(await isRunning(engine)))
    throw new Failure('the embedded engine is not running. Run "tinsmith engine start" first.');
  for (const [name, value] of Object.entries(await engine.shellEnv())) {
    console.log(`export ${name}='${value.replaceAll("'", "'\\''")}'`);
  }
}
