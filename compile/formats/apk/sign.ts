/** `signer.rsa`. apk signs the part of a package that has the hash of the rest, and all of an index. */
import { createHash, createPrivateKey, createPublicKey, type KeyObject, sign } from 'node:crypto';
import { SCRATCH_DIR, SIGNING_KEY } from '../../model/paths.ts';
import type { KeySigner } from '../../packages/format.ts';
import { fileOf } from '../kit/tar.ts';
import { bytes, runTask, type Task, type Workshop } from '../kit/task.ts';
import { controlOf } from './control.ts';
import { gzipMember, prefixed } from './pack.ts';

interface SignJob {
  readonly folder: string;
  /** As in `SigningRequest`. */
  readonly fingerprints: string | undefined;
  /** Of the public key's file. */
  readonly name: string;
}

export const signTask: Task<SignJob> = {
  name: 'sign apk',
  async run({ folder, fingerprints, name }, shop) {
    const secret = shop.text(SIGNING_KEY);
    if (!secret) return 'missing';
    const key = rsaKey(secret);
    if (!key) return 'no_key';
    const own = createHash('sha256')
      .update(createPublicKey(key).export({ type: 'spki', format: 'der' }))
      .digest('hex');
    if (fingerprints === undefined) await shop.write(`${folder}/fingerprints`, own);
    else if (fingerprints !== own) return 'replaced';
    else for (const file of shop.files(folder)) await signFile(shop, `${folder}/${file}`, key, name);
    return undefined;
  },
};

function rsaKey(pem: string): KeyObject | undefined {
  try {
    // Without a passphrase to try, OpenSSL would ask the terminal for one.
    const key = createPrivateKey({ key: bytes(pem), passphrase: '' });
    return key.asymmetricKeyType === 'rsa' ? key : undefined;
  } catch {
    return undefined;
  }
}

async function signFile(shop: Workshop, path: string, key: KeyObject, name: string): Promise<void> {
  const signed = path.endsWith('.apk') ? controlOf(shop, path).compressed : Buffer.concat([...shop.chunks(path)]);
  const signature = sign('sha256', signed, key);
  if (!/\.(apk|tar\.gz)$/.test(path)) return shop.write(`${path}.sig`, [signature]);
  const draft = `${SCRATCH_DIR}/signed`;
  await shop.write(draft, prefixed(gzipMember([fileOf(`.SIGN.RSA256.${name}`, signature, 0)]), shop.chunks(path)));
  await shop.write(path, shop.chunks(draft));
}

export const rsaSigner: KeySigner = {
  tools: [],
  start(build, worker, { fingerprints, settings: { name = '' } }, options) {
    const job = { folder: options.dir ?? '', fingerprints, name: name.endsWith('.pub') ? name : `${name}.rsa.pub` };
    return runTask(build, worker, signTask, job, options);
  },
  failures: {
    no_key: 'holds no private RSA key without a passphrase: make one with openssl genrsa, or abuild-keygen',
    replaced: 'is another key than a build that runs now has under the same id: build again',
  },
};
