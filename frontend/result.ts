import type { ImageConfig } from '../compile/index.ts';
import { formatPlatform, type Platform } from '../llb/index.ts';
import type { gateway } from '../proto/index.ts';

export interface Built {
  readonly platform: Platform;
  readonly ref: gateway.IRef;
  readonly config: ImageConfig;
}

/** The result as the exporters read it: one file system and its image configuration, or those for each platform. */
export function resultOf(built: readonly Built[], multiPlatform: boolean): gateway.IResult {
  const json = (value: unknown): Buffer => Buffer.from(JSON.stringify(value));
  const metadata: Record<string, Buffer> = {
    'refs.platforms': json({
      Platforms: built.map(({ platform }) => ({
        ID: formatPlatform(platform),
        Platform: { ...platform, osVersion: undefined, 'os.version': platform.osVersion || undefined },
      })),
    }),
  };
  const refs: Record<string, gateway.IRef> = {};
  for (const { platform, ref, config } of built) {
    const id = formatPlatform(platform);
    refs[id] = { id: ref.id ?? '' };
    metadata[multiPlatform ? `containerimage.config/${id}` : 'containerimage.config'] = json(config);
  }
  return multiPlatform ? { metadata, refs: { refs } } : { metadata, ref: Object.values(refs)[0] ?? {} };
}

/**
 * A cache exported with `mode=min` holds only what the result names, and without the file lists the next audit would
 * have to build everything again. As an attestation of no platform, they reach the cache and no output. Not for images:
 * any attestation changes their media types.
 */
export function keptInCache({ id }: gateway.IRef): Pick<gateway.IResult, 'attestations'> {
  return { attestations: { 'file-lists': { all: [{ ref: { id: id ?? '' } }] } } };
}
