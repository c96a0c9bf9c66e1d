/** `--sign KEY`, and what it takes to learn which digest buildx pushed. */
import { Failure } from './failure.ts';

export interface SignArguments {
  readonly key: string;
  /** For buildx. */
  readonly args: string[];
  /** Where the user has buildx write its metadata. */
  readonly metadataFile: string | undefined;
}

/** Undefined without `--sign`. */
export function readSignArguments(given: readonly string[]): SignArguments | undefined {
  const { values: keys, rest: unsigned } = take(given, '--sign');
  const [key, second] = keys;
  if (key === undefined) return undefined;
  if (!key || key.startsWith('-') || second !== undefined)
    throw new Failure(
      '--sign takes one key: name a file that `cosign generate-key-pair` wrote, or an address of a KMS',
    );

  const { values: outputs, rest } = take(unsigned, '--output', '-o');
  const isSet = (flag: string): boolean => rest.some((one) => one === flag || one === `${flag}=true`);
  const isImage = (output: string): boolean => /(^|,)type=image(,|$)/.test(output);
  // As buildx reads --push and --load.
  if (isSet('--push') && !outputs.some((one) => isImage(one) || pushes(one))) outputs.push('type=image');
  if (isSet('--load') && !outputs.some((one) => /^type=docker$/.test(one))) outputs.push('type=docker');
  const all = outputs.map((one) => (isSet('--push') && isImage(one) ? `${one},push=true` : one));
  const [pushing, another] = all.filter(pushes);
  if (!pushing) throw new Failure('--sign signs the image that is pushed: add --push');
  if (another)
    throw new Failure('--sign signs one pushed image: keep one output that pushes, and give it several tags');

  // The metadata has the digest of the last output, and another's may differ.
  const ordered = [...all.filter((one) => !pushes(one)), pushing].map((one) => `--output=${one}`);
  return {
    key,
    args: [...ordered, ...rest.filter((one) => !/^--(push|load)(=true)?$/.test(one))],
    metadataFile: take(rest, '--metadata-file').values.at(-1),
  };
}

function pushes(output: string): boolean {
  return /(^|,)(type=registry|push=(true|1))(,|$)/.test(output);
}

/** The values of an option, and the other arguments. */
function take(args: readonly string[], long: string, short?: string): { values: string[]; rest: string[] } {
  const [values, rest, left]: [string[], string[], string[]] = [[], [], [...args]];
  for (let arg = left.shift(); arg !== undefined; arg = left.shift()) {
    if (arg === long || arg === short) values.push(left.shift() ?? '');
    else if (arg.startsWith(`${long}=`)) values.push(arg.slice(long.length + 1));
    else if (short && arg.startsWith(short)) values.push(arg.slice(short.length).replace(/^=/, ''));
    else rest.push(arg);
  }
  return { values, rest };
}
