import { readFileSync } from 'node:fs';
import { type State, unmarshal } from '../llb/index.ts';

/** Where BuildKit tells a frontend which graph made its own root file system. */
const OWN_DEFINITION = '/run/config/buildkit/metadata/frontend.bin';

let own: State | undefined;

/** The file system of the image that this process runs in. */
export function ownImage(): State {
  own ??= unmarshal(readFileSync(OWN_DEFINITION));
  return own;
}
