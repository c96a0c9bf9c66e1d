import { type Exec, type State, scratch } from '../../llb/index.ts';
import { type KeySettings, locate } from '../../spec/index.ts';
import { writable } from '../exec/mounts.ts';
import type { ProcessOptions } from '../exec/process.ts';
import { type Program, runProgram } from '../exec/program.ts';
import type { Build } from '../model/build.ts';
import { MEMORY_DIR, PASSPHRASE, SIGNING_KEY } from '../model/paths.ts';
import type { KeySigner } from '../packages/format.ts';
import { toolbox } from '../workers/worker.ts';

/** A shell program that is run as `fingerprint`, or as `sign FINGERPRINTS`. */
export function signingProgram(program: Program): KeySigner['start'] {
  return (build, worker, { fingerprints }, options) =>
    runProgram(build, worker, program, fingerprints === undefined ? ['fingerprint'] : ['sign', fingerprints], options);
}

/**
 * Returns a function that signs the files of a state.
 *
 * A secret is part of no cache key, so by itself a signature would be reused for another key. Hence each build first
 * asks for the key's fingerprint, in a vertex that it shares with no other, and passes that to the signing vertex.
 */
export async function builtInSigner(
  build: Build,
  signer: KeySigner,
  settings: KeySettings,
): Promise<(files: State, name: string) => State> {
  const { state: tools } = await toolbox(build, signer.tools);
  const { secret, passphrase_secret: passphrase } = settings;
  const at = locate(settings, 'secret');
  const faults = Object.entries({ missing: `is missing: pass --secret id=${secret},src=KEY_FILE`, ...signer.failures });
  const failures = faults.map(([name, fault]) => [name, { message: `the build secret "${secret}" ${fault}`, at }]);
  const noPassphrase = {
    message: `the build secret "${passphrase}" is missing: pass --secret id=${passphrase},env=VARIABLE`,
    at: locate(settings, 'passphrase_secret'),
  };
  const runSigner = (fingerprints: string | undefined, files: State, options: ProcessOptions): Exec =>
    signer.start(
      build,
      tools,
      { fingerprints, settings },
      {
        ...options,
        dir: '/files',
        env: { ...options.env, ...(passphrase && { HAS_PASSPHRASE: '1' }) },
        mounts: {
          '/files': writable(files),
          [SIGNING_KEY]: { type: 'secret', id: secret, optional: true },
          ...(passphrase && { [PASSPHRASE]: { type: 'secret', id: passphrase, optional: true } }),
          [MEMORY_DIR]: { type: 'tmpfs' },
        },
        at: [at],
        failures: { ...Object.fromEntries(failures), no_passphrase: noPassphrase },
      },
    );

  const asked = runSigner(undefined, scratch, {
    name: '[internal] read the signing key',
    env: { SESSION: build.options.session ?? '' },
    ignoreCache: true,
  });
  const fingerprints = Buffer.from((await build.host.read(asked.mount('/files'), 'fingerprints')) ?? []).toString();
  return (files, name) => (files.output ? runSigner(fingerprints, files, { name }).mount('/files') : files);
}
