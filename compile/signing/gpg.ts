import { program } from '../exec/program.ts';
import { withPaths } from '../model/paths.ts';
import type { KeySigner } from '../packages/format.ts';
import { signingProgram } from './built-in.ts';
import gpgScript from './gpg.sh';
import { describeGpgKey } from './gpg-key.ts';

/** It has nothing of a format, so that all formats of a release read the key in one vertex. */
const readsKey = signingProgram(program('gpg.sh', withPaths(gpgScript)));

/**
 * `signFile` defines the shell function `sign_file PATH`, which gets the files in order of name. It may use the
 * fingerprint `$key`, the options `$every_key`, and `detach_sign PATH`, which is all that happens by default.
 */
export function gpgSigner(signFile = 'sign_file() { detach_sign "$1"; }'): KeySigner {
  const signs = signingProgram(program('gpg.sh', withPaths(gpgScript), { 'sign-file.sh': signFile }));
  return {
    tools: ['gpg'],
    describe: (_, text) => describeGpgKey(text),
    start: (build, worker, request, options) =>
      (request.fingerprints === undefined ? readsKey : signs)(build, worker, request, options),
    failures: {
      no_key: 'holds no private key: export one with gpg --export-secret-keys',
      unusable:
        'cannot sign: its key must not be expired, and one that has a passphrase needs the right one in "passphrase_secret"',
    },
  };
}
