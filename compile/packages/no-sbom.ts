import { sbomRequest } from '../../spec/index.ts';
import type { Build } from '../model/build.ts';

/** For an output that cannot have what `package_config.sbom` asks for. */
export function warnOfNoSbom({ recipe, host }: Build, what: string): void {
  const request = sbomRequest(recipe);
  if (request) host.warn({ name: 'left-out', message: `${what} gets no SBOM`, ...request });
}
