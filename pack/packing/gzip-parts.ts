/**
 * Writes a gzip file as a series of members. Every core then has work, and after an edit only the parts around it are
 * compressed again.
 */
import { type Chunks, type FileReader, hashOf } from '../files/file-system.ts';
import { BREAK } from '../files/tar.ts';
import type { Path } from '../files/text.ts';
import { outputOf, type System } from '../system.ts';

type Command = readonly [program: string, ...flags: string[]];

/** The most bytes in one part. */
const PART = 8 << 20;
/** A smaller part is compressed sooner than looked up. */
const WORTH_KEEPING = 1 << 17;
/** gzip itself takes a file up to this size, which so is the same on every worker. */
const SMALL = 1 << 20;

/** libdeflate is four times as fast as gzip. */
export async function gzipInParts(system: System, path: Path, data: Chunks, level: number): Promise<void> {
  const { files } = system;
  const plain: Command = ['gzip', '-n', `-${level}`];
  const fast: Command = system.has('libdeflate-gzip') ? ['libdeflate-gzip', `-${level}`] : plain;
  const running: Promise<Member>[] = [];
  async function finishOldest(): Promise<void> {
    const { file, isKept } = await (running.shift() as Promise<Member>);
    files.append(path, files.chunks(file));
    if (!isKept) files.remove(file);
  }
  let number = 0;
  for (const part of cut(data)) {
    const draft = `${path.replaceAll('/', '_').slice(-200)}.${number}`;
    const member = memberOf(system, number++ === 0 && part.length <= SMALL ? plain : fast, part, draft);
    // It is awaited in its turn.
    member.catch(() => {});
    running.push(member);
    if (running.length > system.cores) await finishOldest();
  }
  while (running.length > 0) await finishOldest();
}

interface Member {
  readonly file: Path;
  /** True if it stays for the next build. */
  readonly isKept: boolean;
}

/** Compresses one part, unless the last build has. `name` is for its draft. It has read the part when it returns its promise. */
async function memberOf(system: System, command: Command, part: Buffer, name: string): Promise<Member> {
  const { files, scratch, memo } = system;
  const size = part.length;
  const compress = async (draft: Path): Promise<Path> => {
    files.write(draft, [part]);
    await outputOf(system, [...command, '-f', draft]);
    return `${draft}.gz`;
  };
  if (!memo || size < WORTH_KEEPING) return { file: await compress(`${scratch}/${name}`), isKept: false };
  // Both programs hold their whole algorithm.
  const maker = `${command.join(' ')} ${hashOf('sha256', files.chunks(system.find(command[0]) ?? command[0]))}`;
  const file = memo.keep(hashOf('sha256', [Buffer.from(maker), part]));
  if (!endsWithSize(files, file, size)) files.move(await compress(memo.keep(name)), file);
  return { file, isKept: true };
}

/** A member ends with the size of its data. One that a crash of the machine has cut short does not. */
function endsWithSize(files: FileReader, file: Path, size: number): boolean {
  const length = files.status(file)?.size ?? 0;
  return length > 4 && files.read(file, length - 4)?.readUInt32LE() === size;
}

/**
 * The first part is as large as a part can be. The others also end at each `BREAK`. There is always one. All use the
 * same memory, so each is valid only until the next is asked for.
 */
function* cut(data: Chunks): Iterable<Buffer> {
  const part = Buffer.allocUnsafe(PART);
  let [length, isFirst] = [0, true];
  for (let rest of data) {
    while (length + rest.length > PART || (rest === BREAK && !isFirst && length > 0)) {
      const taken = rest.copy(part, length);
      yield part.subarray(0, length + taken);
      [rest, length, isFirst] = [rest.subarray(taken), 0, false];
    }
    length += rest.copy(part, length);
  }
  yield part.subarray(0, length);
}
