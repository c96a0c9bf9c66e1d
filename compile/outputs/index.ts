import type { Dictionary } from '../../spec/index.ts';
import type { KnownDistro } from '../formats/index.ts';
import { workerOutput } from '../images/worker.ts';
import type { Output } from '../model/output.ts';
import { containerOutputs } from './container.ts';
import { packageOutputs } from './packages.ts';
import { repositoryOutputs } from './repository/output.ts';
import { sbomOutputs } from './sbom/output.ts';
import { sysextOutputs } from './sysext/index.ts';
import { verifyOutputs } from './verify/index.ts';

/** A distro's outputs, by the part of the target that follows it. They follow from what its family says of itself. */
export function outputsOf(distro: KnownDistro, pools: readonly string[]): Dictionary<Output> {
  const { format, manager, hasImages, repository, ownOutputs } = distro;
  if (!format) return ownOutputs;
  return {
    ...packageOutputs(format),
    ...(hasImages && { ...containerOutputs(format, manager), worker: workerOutput, ...sysextOutputs(format) }),
    ...verifyOutputs(distro),
    ...sbomOutputs(distro),
    ...ownOutputs,
    ...(repository && repositoryOutputs(format, repository, pools)),
  };
}
