/** What other folders may use of `pack/`: the types of its jobs, and logic that does no I/O by itself. */

export { type Changes, changesBetween, changesOf, type Danger } from './contents/changes.ts';
export { type Contents, sameContents } from './contents/contents.ts';
export { describeContents } from './contents/describe.ts';
export { HOLDINGS, type Holding, holdingsOf } from './contents/holdings.ts';
export { packagesBelow, readContents } from './contents/read.ts';
export { SUMMARY_KEY, summaryOf } from './contents/summary.ts';
export { visible } from './contents/text.ts';
export type { DigestJob } from './context/digest.ts';
export type { Folder, FolderEntry } from './context/folder.ts';
export { GITIGNORE, type GitRule, gitIgnores, gitRules } from './context/gitignore.ts';
export { MANIFEST_MARK, type OutputNames, outputNamesFor } from './context/output-names.ts';
export { matcher } from './context/patterns.ts';
export type { SelectJob } from './context/select.ts';
export { gitignoresIn, leftOut, type OutputUse, type Selection, type TransferFilter } from './context/selection.ts';
export { type ContextRequest, contentTag, type MountedTagJob, type TagJob } from './context/tag.ts';
export type { ContextFolder } from './context/taken-files.ts';
export { type FileReader, walk } from './files/file-system.ts';
export { isNewer } from './files/glibc.ts';
export { covering, isGlob, matching } from './files/globs.ts';
export { merged } from './files/merged-usr.ts';
export { configurationFolder, isSystemFolder } from './files/system-folders.ts';
export { isUtf8, printable } from './files/text.ts';
export { BUSYBOX_ACCOUNTS } from './formats/apk/busybox.ts';
export type { ApkJob } from './formats/apk/pack.ts';
export type { DscJob } from './formats/deb/dsc.ts';
export type { OwnDebSourceJob } from './formats/deb/own-source.ts';
export type { DebPackage, DebRelease } from './formats/deb/release.ts';
export { branch, type Element, leaf } from './formats/eopkg/elements.ts';
export { LIBRARIES as SOLUS_LIBRARIES } from './formats/eopkg/libraries.ts';
export { EOPKG_INDEX, SOLUS } from './formats/eopkg/names.ts';
export type { Eopkg, EopkgJob } from './formats/eopkg/pack.ts';
export { INTERPRETERS as SOLUS_INTERPRETERS, pinOf } from './formats/eopkg/relations.ts';
export { pathOnArch } from './formats/pacman/layout.ts';
export { LIBRARIES as ARCH_LIBRARIES } from './formats/pacman/libraries.ts';
export type { PacmanJob, PacmanPackage } from './formats/pacman/pack.ts';
export { INTERPRETERS as ARCH_INTERPRETERS } from './formats/pacman/relations.ts';
export type { OwnRpmSourceJob } from './formats/rpm/own-source.ts';
export { ACCOUNT_TOOLS, type Dependency, type RpmPackage, type RpmRelease } from './formats/rpm/release.ts';
export type { RpmSourceJob } from './formats/rpm/source.ts';
export { prose } from './formats/rpm/text.ts';
export { historyOf, type TrackedPaths } from './git/history.ts';
export { topOf } from './git/repository.ts';
export { type ChooseJob, choosePackages } from './images/choice.ts';
export type { MinimizeJob } from './images/debian/minimal-packages.ts';
export type { DivideJob } from './images/divide.ts';
export { type Facts, namesIn, parseFacts } from './images/facts.ts';
export type { StartJob } from './images/obstacles.ts';
export type { ReproducibleJob } from './images/reproducible.ts';
export type { VolumeObstacle, VolumesJob } from './images/volumes.ts';
export { closestLicence } from './licences/recognise.ts';
export { isModulePackage, isNamedAfter } from './needs/modules.ts';
export { librariesFor, mayNeed, offersOf } from './needs/needs.ts';
export { CAPABILITIES } from './packing/capabilities.ts';
export { type Field, type PackJob, SUFFIXES, type Times } from './packing/job.ts';
export type { IndexKind, Layout as IndexLayout, PublicKey } from './release/index-format.ts';
export type { MergeReport } from './release/merge.ts';
export { MERGED, RELEASE_MARK, RELEASE_RECORD } from './release/names.ts';
export type { Review } from './release/review.ts';
export type { Keys } from './release/signatures.ts';
export type { Site } from './release/site.ts';
export type { JobName, JobOf } from './runner/jobs.ts';
export { runtimeCommand } from './runtime.ts';
export { type Component, purl, type Subject } from './sbom/component.ts';
export type { ImageJob, PackagesJob, SourceEntry } from './sbom/documents.ts';
export type { InventoryJob } from './sbom/inventory/inventory.ts';
export { interpreterOf } from './scripts/interpreters.ts';
export type { Scripted } from './scripts/scripted.ts';
export type { PasswordsJob } from './secrets/made-passwords.ts';
export { isSecretName } from './secrets/names.ts';
export { isOfTests, secretIn } from './secrets/recognise.ts';
export type { Hit, Needle, SearchJob } from './secrets/search.ts';
export { REPORT, type SurveyJob, type Suspect } from './secrets/survey.ts';
export { LEFT_OUT, type TrimJob } from './secrets/trim.ts';
export { body, call, lines } from './shell.ts';
export type { ArchiveJob } from './source/archive.ts';
export type { ArchivedSource, Bundle } from './source/bundle.ts';
export { CHANGES } from './source/changes.ts';
export type { PatchJob } from './source/patch.ts';
export { type Dsc, paragraphsOf, parseDsc } from './source-packages/dsc.ts';
export { OPENED, type Origin, PACKAGE_FILE, rebuiltRevision, splitVersion } from './source-packages/origin.ts';
export type { Rebuild, RebuildDscJob } from './source-packages/rebuild-dsc.ts';
export type { RebuildSrpmJob } from './source-packages/rebuild-srpm.ts';
export { gnuTypeOf } from './staging/architectures.ts';
export type { Listed, Requirement } from './staging/file-list.ts';
export {
  type Adjustment,
  type Attributes,
  BESIDE_BUILD,
  type Claim,
  type Copy,
  type Entry,
  type Placement,
  type StageJob,
  type StagingRules,
} from './staging/job.ts';
export { parseList } from './staging/list-text.ts';
export type { EditFailure, EditJob } from './steps/edit.ts';
export { Failure } from './system.ts';
export {
  type Action,
  type BootJob,
  type ContainerJob,
  demand,
  failureOf,
  type GuestJob,
  type Loss,
  type ServiceJob,
  type TextCheck,
} from './testing/job.ts';
export { pipesArchive } from './testing/output-pipes.ts';
export type { CompareJob, Difference } from './verify/differences.ts';
export { compareReleases } from './versions/compare.ts';
export { comparisonsOf } from './versions/orders.ts';
export { pythonVersion } from './versions/python.ts';
export {
  apkVersion,
  debVersion,
  eopkgVersion,
  pacmanVersion,
  plainVersion,
  rpmVersion,
  type Spell,
} from './versions/spell.ts';
