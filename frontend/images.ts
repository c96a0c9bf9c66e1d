import { createHash } from 'node:crypto';
import { environmentOf, type ImageChoice, type ImageConfig, type Rootfs, UnresolvedImage } from '../compile/index.ts';
import { image, ociLayout, type Platform, type State, scratch } from '../llb/index.ts';
import { formatReference, parseReference } from '../llb/reference.ts';
import type { gateway } from '../proto/index.ts';
import type { Engine } from './engine.ts';
import { EngineError } from './transport.ts';

/** Pinned to the digest that the config belongs to, so that the two cannot drift apart. */
export async function registryImage(
  engine: Engine,
  given: string,
  platform: Platform,
  choice?: ImageChoice,
): Promise<Rootfs> {
  if (given === 'scratch') return { state: scratch };
  const asked = parseReference(given);
  const ref = formatReference({
    ...asked,
    digest: asked.digest ?? (typeof choice === 'object' ? choice.digest : undefined),
  });
  const { resolveMode } = engine.request;
  const resolved = await resolveImage(engine, {
    ref,
    platform,
    resolveMode: choice === 'newest' && !asked.digest ? 'pull' : (resolveMode ?? 'default'),
    logName: `[internal] load metadata for ${ref}`,
  });
  const reference = parseReference(resolved.ref || ref);
  const digest = resolved.digest || reference.digest;
  const pinned = formatReference({ ...reference, digest });
  // Docker's classic store has no digest for an image of its own.
  const id = digest ?? `config:${createHash('sha256').update(resolved.config).digest('hex')}`;
  return {
    ...withConfig(
      image(pinned, { platform, resolveMode, name: `pull ${given}` }),
      Buffer.from(resolved.config).toString(),
    ),
    origin: { ref: pinned, id, floats: !asked.digest },
  };
}

/** `address` is `STORE[:TAG]@DIGEST`, in an OCI layout that the client serves. */
export async function layoutImage(engine: Engine, address: string, platform: Platform): Promise<Rootfs> {
  const { session } = engine.request;
  const [, store = '', digest] = /^([^:@]*)(?::[^@]*)?@(.*)$/.exec(address) ?? [];
  if (!digest) throw new Error(`the OCI layout context ${address} has no digest: add @sha256:…`);
  // The engine wants a well-formed reference, and looks at nothing of it but the digest.
  const ref = `docker.io/library/layout@${digest}`;
  const resolved = await resolveImage(engine, {
    ref,
    platform,
    resolver: 1,
    session,
    store,
    logName: `[internal] load metadata for ${store}`,
  });
  return withConfig(
    ociLayout(ref, { store, session, platform, name: `load ${store}` }),
    Buffer.from(resolved.config).toString(),
  );
}

function resolveImage(engine: Engine, request: gateway.IResolveImageRequest): Promise<gateway.ResolveImageResponse> {
  return engine.gateway.resolveImage(request).catch((error: unknown) => {
    if (!(error instanceof EngineError)) throw error;
    const { os, architecture } = request.platform ?? {};
    const remedy = /no match for platform/.test(error.message)
      ? `: use an image that exists for ${os}/${architecture}`
      : '';
    throw new UnresolvedImage(error.message + remedy, { cause: error });
  });
}

export function withConfig(state: State, json: string): Rootfs {
  const config = { ...JSON.parse(json), created: undefined } as ImageConfig;
  return { config, state: { ...state, env: environmentOf(config.config?.Env), dir: config.config?.WorkingDir } };
}
