import type { Dictionary } from '../../spec/index.ts';
import { distroNamed, type KnownDistro } from '../formats/index.ts';
import { workerOutput } from '../images/worker.ts';
import type { Output } from '../model/output.ts';
import { containerOutputs } from './container.ts';
import { packageOutputs } from './packages.ts';
import { repositoryOutputs } from './repository/output.ts';
import { sbomOutputs } from './sbom/output.ts';
import { sysextOutputs } from './sysext/index.ts';
import { systemOutputs } from './system/index.ts';
import { verifyOutputs } from './verify/index.ts';

/** A distro's outputs, by the part of the target that follows it. They follow from what its family says of itself. */
export function outputsOf(distro: KnownDistro, pools: readonly string[]): Dictionary<Output> {
  const { format, manager, hasImages, hasExtensions, repository, ownOutputs, ownEntry } = distro;
  if (!format) return ownOutputs;
  const ofPackages = {
    ...verifyOutputs(distro),
    ...sbomOutputs(distro),
    ...(repository && repositoryOutputs(format, repository, pools)),
  };
  const renamed = (prefix: string, more: Partial<Output>): Dictionary<Output> =>
    Object.fromEntries(Object.entries(ofPackages).map(([name, output]) => [prefix + name, { ...output, ...more }]));
  return {
    ...packageOutputs(format),
    ...(hasImages && { ...containerOutputs(format, manager), worker: workerOutput }),
    ...(hasExtensions && sysextOutputs(format)),
    ...systemOutputs(distro),
    // Of the formats that share a key, the first is meant where none is named.
    ...(ownEntry
      ? { ...renamed(`${format.name}/`, {}), ...(distroNamed(distro.key) === distro && renamed('', { alias: true })) }
      : ofPackages),
    ...ownOutputs,
  };
}
