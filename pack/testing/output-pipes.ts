/** The named pipes to which the commands of a test print. Each has its own, as it may leave a process that goes on printing. */
import { fileOf, type Member, tarOf } from '../files/tar.ts';

/** For the command with this number, from 0. */
export function pipeNames(command: number): [stdout: string, stderr: string] {
  return [`${command}.stdout`, `${command}.stderr`];
}

/** For the engine to unpack, as Node.js cannot make a pipe and the image may have no program that can. Any user may open them. */
export function pipesArchive(commands: number): Buffer {
  const names = Array.from({ length: commands }, (_, command) => pipeNames(command)).flat();
  return Buffer.concat([...tarOf(names.map((name): Member => ({ ...fileOf(name, '', 0, 0o666), kind: 'pipe' })))]);
}
