/** From a recipe, a target and a platform to LLB. Does no I/O: what it must know, it asks a `Host`. */

export { type CacheTransfer, exportedCachesOf, transferOf, withCopies } from './building/exported-caches.ts';
export { type Failure, failureNamed, failuresOf } from './exec/failures.ts';
export { knownDistros, newestDistro } from './formats/index.ts';
export { lintDocument } from './lint.ts';
export { isLockTarget, type LockJob, lockJobs, writeLock } from './lock.ts';
export { changesOf } from './locks/changes.ts';
export { lockOf, warnOfForwarding } from './locks/follow.ts';
export { argumentsFor } from './model/arguments.ts';
export { isSwitchedOn, type Options } from './model/build.ts';
export { choiceParameters, formatChoices } from './model/choices.ts';
export {
  allowing,
  type FrontendCall,
  type Host,
  type ImageChoice,
  type Rootfs,
  UnresolvedImage,
} from './model/host.ts';
export { emptyConfig, environmentOf, type ImageConfig } from './model/image-config.ts';
export { copyKey, KEPT_COPIES } from './model/kept-copies.ts';
export type { Plan } from './model/output.ts';
export { parametersOf } from './model/parameters.ts';
export { SCRATCH_DIR } from './model/paths.ts';
export { checkKnown, debianArchitecture } from './model/platforms.ts';
export { formatWarning, type Warning, type WarningLog, warningLog, withName } from './model/warnings.ts';
export { composeFile } from './outputs/deploy/compose.ts';
export { type Process, processesOf } from './outputs/deploy/processes.ts';
export { contextRequests } from './outputs/deploy/requests.ts';
export { checkContexts, tagJob } from './outputs/deploy/tag.ts';
export { partsOf as releaseParts, releasePlatforms } from './outputs/release/parts.ts';
export { membersOf } from './outputs/repository/members.ts';
export { SYSTEM_KINDS } from './outputs/system/index.ts';
export { presets } from './presets/presets.ts';
export { shownAddress } from './sources/address.ts';
export { parseDockerignore } from './sources/dockerignore.ts';
export { withoutFilters } from './sources/filtered-copy.ts';
export { cloneHistory, HISTORIES, readHistory, trackedFiles, trackedFilter } from './sources/history.ts';
export { literalPattern } from './sources/tree.ts';
export { compile, distroOf, formatTargets, isRelease, kindOfTarget, listTargets, type Target } from './targets.ts';
export { gate } from './testing/gate.ts';
export { GO_RELEASES } from './toolchains/table.ts';
export { debianTooling } from './tooling.ts';
export { buildersOf } from './variants/builders.ts';
export { enforcePolicy } from './variants/policy.ts';
export { resolveVariant } from './variants/resolve.ts';
export type { Resolved } from './variants/resolved.ts';
export { BOOTABLE_PLATFORMS, type Machine, machineFor } from './workers/machines.ts';
