import type { Dictionary } from '../../../spec/index.ts';
import { blaming } from '../../exec/failures.ts';
import { readOnly, writable } from '../../exec/mounts.ts';
import { produce, program, runProgram } from '../../exec/program.ts';
import type { Build } from '../../model/build.ts';
import { NEEDS_DIR, OUT_DIR } from '../../model/paths.ts';
import archiveScript from '../../packages/archive.sh';
import type { Materials, OwnPackages } from '../../packages/own-packaging.ts';
import type { Package } from '../../packages/package.ts';
import substituteAwk from './substitute.awk';

/** What a format does with the user's own packaging files. */
interface Procedure {
  /** `source ARGUMENT... NEEDS` makes the source package and lists its build dependencies. `binary` builds that, in /in. */
  readonly script: string;
  readonly args: readonly string[];
  /** Beside the script while it makes the source package. */
  readonly changelog: string;
  readonly files?: Dictionary<string>;
  readonly env?: Dictionary<string>;
  /** For the progress display: what the source package is called, and what builds it. */
  readonly sourceKind: string;
  readonly tool: string;
  readonly failures: Dictionary<string>;
}

export async function buildFromSource(
  build: Build,
  pkg: Package,
  { toolbox, mounts, at, builder }: Materials,
  { script, args, changelog, files, env, sourceKind, tool, failures }: Procedure,
): Promise<OwnPackages> {
  const common = { env: { SOURCE_DATE_EPOCH: String(pkg.time), ...env }, at: [at] };
  const beside = { ...files, 'archive.sh': archiveScript, 'substitute.awk': substituteAwk, changelog };
  const packed = runProgram(
    build,
    toolbox,
    program('main.sh', script, beside),
    ['source', ...args, `${NEEDS_DIR}/needs`],
    {
      ...common,
      name: `[source package] pack ${pkg.name} as ${sourceKind}`,
      mounts: { ...mounts, [OUT_DIR]: writable(), [NEEDS_DIR]: writable() },
      failures: blaming(at, failures),
    },
  );
  const source = packed.mount(OUT_DIR);
  const binary = produce(build, await builder(packed.mount(NEEDS_DIR)), program('main.sh', script), ['binary'], {
    ...common,
    name: `build ${pkg.name} with ${tool}`,
    mounts: { '/in': readOnly(source) },
  });
  return { binary, source };
}
