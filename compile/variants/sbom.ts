/** Blubber shows a scanner the variants that an image was built from. The engine by itself shows it the result alone. */
import type { State } from '../../llb/index.ts';
import { fail } from '../../spec/index.ts';
import { readOnly, writable } from '../exec/mounts.ts';
import { runProcess } from '../exec/process.ts';
import type { Compilation } from '../model/build.ts';
import type { Attestation } from '../model/output.ts';

// The scanners' protocol: docs/attestations/sbom-protocol.md in BuildKit.
const [CORE, EXTRAS, DESTINATION] = ['/run/src/core/sbom', '/run/src/extras', '/run/out'];

export async function scanned(build: Compilation, result: State): Promise<Attestation[]> {
  const { sbom, buildPlatform } = build.options;
  if (!sbom) return [];
  const { state, config: { config } = {} } = await build.host.image(sbom.generator, buildPlatform, 'any');
  const args = [...(config?.Entrypoint ?? []), ...(config?.Cmd ?? [])];
  if (args.length === 0)
    fail(`the scanner ${sbom.generator} has nothing to run: name another as the generator of --sbom`);
  const extras = [...build.variants].map(async ([name, image]) => [
    `${EXTRAS}/sbom-${name}`,
    readOnly((await image).state),
  ]);
  const settings = { DESTINATION, SOURCE: CORE, SOURCE_EXTRAS: EXTRAS, ...sbom.parameters };
  const exec = runProcess(build, state, args, {
    name: `generate the SBOM with ${sbom.generator}`,
    online: true,
    env: Object.fromEntries(Object.entries(settings).map(([name, value]) => [`BUILDKIT_SCAN_${name}`, value])),
    mounts: {
      ...Object.fromEntries(await Promise.all(extras)),
      [CORE]: readOnly(result),
      [DESTINATION]: writable(),
      '/tmp': { type: 'tmpfs' },
    },
  });
  const metadata = { reason: 'sbom', 'sbom-core': 'sbom' };
  return [{ predicateType: 'https://spdx.dev/Document', state: exec.mount(DESTINATION), metadata }];
}
