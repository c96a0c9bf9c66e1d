import { locate } from '../../spec/index.ts';
import type { Build } from '../model/build.ts';

/** For an output that cannot have what `package_config.sbom` asks for. */
export function warnOfNoSbom({ recipe: { package_config: config }, host }: Build, what: string): void {
  if (config?.sbom) host.warn({ name: 'left-out', message: `${what} gets no SBOM`, at: locate(config, 'sbom') });
}
