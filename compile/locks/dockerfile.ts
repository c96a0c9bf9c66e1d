/** Pins the images of a nested Dockerfile. Only its own frontend knows which those are, so its graph is searched. */
import type { State } from '../../llb/index.ts';
import { familiarReference, parseReference } from '../../llb/reference.ts';
import { type SourceOp, sourcesOf } from '../../llb/sources-of.ts';
import { fail } from '../../spec/index.ts';
import type { FrontendCall, Host } from '../model/host.ts';
import type { Pins } from '../model/pins.ts';
import { newest, warnOfLocal } from './newest.ts';

export async function pinnedDockerfile(host: Host, pins: Pins, call: FrontendCall): Promise<State> {
  const { at } = call;
  const images = Object.fromEntries([...pins.known('from')].map(([name, digest]) => [name, `${name}@${digest}`]));
  const { result, isLocal } = await newest(pins, (pull) =>
    host.frontend({ ...call, images, options: { ...call.options, ...(pull && { 'image-resolve-mode': 'pull' }) } }),
  );
  if (isLocal) warnOfLocal(host, 'an image of a Dockerfile');

  const given = new Set(Object.values(call.inputs).flatMap((input) => sourcesOf(input).map((one) => one.identifier)));
  for (const source of sourcesOf(result).filter(({ identifier }) => !given.has(identifier))) {
    const [, ref] = /^docker-image:\/\/(.*)/.exec(source.identifier) ?? [];
    const { digest, ...reference } = ref ? parseReference(ref) : { digest: undefined, name: '', tag: undefined };
    if (digest && reference.tag) {
      const name = familiarReference(reference);
      if (((await pins.pin({ kind: 'from', name, at }, async () => digest)) ?? digest) !== digest)
        fail(`this Dockerfile has another ${name} than ${pins.file}: run ${pins.command}`, at);
    } else if (!digest && floats(source)) {
      const message = `a lock cannot pin ${source.identifier.replace(/\?.*|(?<=\/\/)[^/]*@/g, '')}: give it a digest in the Dockerfile`;
      host.warn({ name: 'not-locked', message, at });
    }
  }
  return result;
}

function floats({ identifier, attributes }: SourceOp): boolean {
  const isFixed = attributes['http.checksum'] || attributes['git.checksum'] || /#[0-9a-f]{40}/.test(identifier);
  return /^(docker-image|https?|git):/.test(identifier) && !isFixed;
}
