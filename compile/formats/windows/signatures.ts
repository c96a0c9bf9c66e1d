import { program } from '../../exec/program.ts';
import { withPaths } from '../../model/paths.ts';
import type { KeySigner, Signatures } from '../../packages/format.ts';
import { signingProgram } from '../../signing/built-in.ts';
import { gpgSigner } from '../../signing/gpg.ts';
import authenticodeScript from './authenticode.sh';

const authenticode: KeySigner = {
  tools: ['authenticode'],
  start: signingProgram(program('authenticode.sh', withPaths(authenticodeScript))),
  failures: {
    no_key:
      'holds no certificate: give a PEM file with the certificates and the key, or a PKCS#12 file without a password',
    unusable: 'holds no private key for its first certificate, or one with a passphrase',
  },
};

export const windowsSignatures: Signatures = { signers: { gpg: gpgSigner(), authenticode }, sourcePackages: [] };
