/** `TINSMITH_MIRROR=OLD=NEW`: the lock says OLD where this machine reaches NEW. */
import { type Dictionary, fail, setting } from '../../spec/index.ts';

export interface Mirror {
  /** An address of the lock, as this machine reaches it. */
  reached(address: string): string;
  /** Text with addresses of this machine, as the lock has it: without the mirror's, and without credentials. */
  written(text: string): string;
}

export function mirrorOf(args: Dictionary<string>): Mirror {
  const pairs = (setting(args, 'MIRROR')?.match(/[^\s,]+/g) ?? []).map((pair) => {
    const [, old = '', local = ''] = /^([a-z][\w+.-]*:[^="\\]+)=([a-z][\w+.-]*:[^"\\]+)$/.exec(pair) ?? [];
    // Not quoted, as it may hold a password.
    if (!old) fail('TINSMITH_MIRROR is not OLD=NEW: pass two starts of addresses, such as http://a.org/=http://b.org/');
    if (withoutCredentials(pair) !== pair)
      fail("TINSMITH_MIRROR holds credentials, which would reach the log: give them in the repository's settings");
    return { old, local };
  });
  return {
    reached(address) {
      const pair = pairs.find(({ old }) => address.startsWith(old));
      return pair ? pair.local + address.slice(pair.old.length) : address;
    },
    written: (text) => pairs.reduce((rest, { old, local }) => rest.split(local).join(old), withoutCredentials(text)),
  };
}

function withoutCredentials(text: string): string {
  return text.replace(/\/\/[^/\s]*@/g, '//');
}
