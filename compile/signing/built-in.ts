import { type Exec, type State, scratch } from '../../llb/index.ts';
import { locate, type Signer } from '../../spec/index.ts';
import { type ProcessOptions, runProgram } from '../exec/program.ts';
import authenticodeScript from '../formats/windows/authenticode.sh';
import type { Build } from '../model/build.ts';
import { toolbox } from '../workers/worker.ts';
import gpgScript from './gpg.sh';

/** Each program has two modes: `fingerprint` writes that of the key to a file, and `sign FINGERPRINT` signs a folder. */
const SIGNERS = {
  gpg: {
    script: gpgScript,
    noKey: 'holds no private key: export one with gpg --export-secret-keys',
    unusable: 'cannot sign: its key must have no passphrase, and not be expired',
  },
  authenticode: {
    script: authenticodeScript,
    noKey:
      'holds no certificate: give a PEM file with the certificates and the key, or a PKCS#12 file without a password',
    unusable: 'holds no private key for its first certificate, or one with a passphrase',
  },
};

/**
 * Returns a function that signs the files of a state.
 *
 * A secret is part of no cache key, so by itself a signature would be reused for another key. Hence each build first
 * asks for the key's fingerprint, in a vertex that it shares with no other, and passes that to the signing vertex.
 */
export async function builtInSigner(
  build: Build,
  kind: keyof typeof SIGNERS,
  settings: NonNullable<Signer['gpg']>,
): Promise<(files: State, name: string) => State> {
  const { state: tools } = await toolbox(build, [kind]);
  const { script, noKey, unusable } = SIGNERS[kind];
  const { secret } = settings;
  const at = locate(settings, 'secret');
  const runSigner = (args: string[], files: State, options: ProcessOptions): Exec =>
    runProgram(build, tools, { main: 'sign.sh', files: { 'sign.sh': script } }, args, {
      ...options,
      dir: '/files',
      mounts: {
        '/files': { type: 'bind', from: files, access: 'write' },
        '/run/tinsmith/key': { type: 'secret', id: secret, optional: true },
        '/run/tinsmith/memory': { type: 'tmpfs' },
      },
      at: [at],
      failures: [`is missing: pass --secret id=${secret},src=KEY_FILE`, noKey, unusable].map((what) => ({
        message: `the build secret "${secret}" ${what}`,
        at,
      })),
    });

  const asked = runSigner(['fingerprint'], scratch, {
    name: '[internal] read the signing key',
    env: { SESSION: build.options.session ?? '' },
    ignoreCache: true,
  });
  const fingerprints = Buffer.from((await build.host.read(asked.mount('/files'), 'fingerprints')) ?? []).toString();
  return (files, name) => (files.output ? runSigner(['sign', fingerprints], files, { name }).mount('/files') : files);
}
