/** Pins the images that a build asks its host for. */
import { formatPlatform, type Platform } from '../../llb/index.ts';
import { fail } from '../../spec/index.ts';
import { type Host, type ImageChoice, type Rootfs, UnresolvedImage } from '../model/host.ts';
import type { Pins } from '../model/pins.ts';
import { pinnedDockerfile } from './dockerfile.ts';
import { field } from './file.ts';
import { newest, warnOfLocal } from './newest.ts';

/**
 * An image is pinned under the name by which it is asked for, and its digest applies to whatever the client puts in its
 * place. So a lock holds for a registry's mirror, and does not name it.
 */
export function withPins(host: Host, pins: Pins): Host {
  const known = pins.known('image');

  async function pinned<R extends Rootfs | undefined>(
    asked: string,
    platform: Platform,
    load: (choice?: ImageChoice) => Promise<R>,
  ): Promise<R> {
    const name = `${field(asked)} ${formatPlatform(platform)}`;
    const id = known.get(name);
    if (id) return loadPinned(asked, id, load);
    const { result, isLocal } = await newest(pins, (pull) => load(pull ? 'newest' : undefined));
    const origin = result?.origin;
    if (!origin?.floats) return result;
    if (pins.isRecording && (isLocal || origin.id.startsWith('config:'))) warnOfLocal(host, asked);
    await pins.pin({ kind: 'image', name }, async () => origin.id);
    return result;
  }

  async function loadPinned<R extends Rootfs | undefined>(
    asked: string,
    id: string,
    load: (choice?: ImageChoice) => Promise<R>,
  ): Promise<R> {
    const remedy = `${pins.file} pins ${asked} to ${id}: provide that image, or run ${pins.command}`;
    const image = await load(id.startsWith('config:') ? undefined : { digest: id }).catch((error: unknown) => {
      if (!(error instanceof UnresolvedImage)) throw error;
      throw new UnresolvedImage(`${error.message}. ${remedy}`, { cause: error });
    });
    if (image?.origin?.floats && id.startsWith('config:') && image.origin.id !== id)
      fail(`this engine has another image under that name, and ${remedy}`);
    return image;
  }

  return {
    ...host,
    pins,
    image: (ref, platform, wish) =>
      wish === 'any' ? host.image(ref, platform) : pinned(ref, platform, (choice) => host.image(ref, platform, choice)),
    context: (name, platform, filter) =>
      pinned(name, platform, (choice) => host.context(name, platform, filter, choice)),
    frontend: (call) => (call.image ? host.frontend(call) : pinnedDockerfile(host, pins, call)),
  };
}
