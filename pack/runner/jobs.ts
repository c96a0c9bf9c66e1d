/** The one table of jobs. `compile/` knows its types alone, so a job that it writes is one that the runner can do. */
import type { System } from '../system.ts';

/** It throws a `Failure` to say what went wrong. */
export type Perform<Job> = (job: Job, system: System) => void | Promise<void>;

/** Each is loaded only when it is needed, as every container pays for the runner's start. */
export const JOBS = {
  stage: async () => (await import('../staging/stage.ts')).stage,
  'scan deb': async () => (await import('../formats/deb/scan.ts')).scanDeb,
  'scan rpm': async () => (await import('../formats/rpm/scan.ts')).scanRpm,
  deb: async () => (await import('../formats/deb/pack.ts')).packDeb,
  rpm: async () => (await import('../formats/rpm/pack.ts')).packRpm,
  apk: async () => (await import('../formats/apk/pack.ts')).packApk,
  pacman: async () => (await import('../formats/pacman/pack.ts')).packPacman,
  eopkg: async () => (await import('../formats/eopkg/pack.ts')).packEopkg,
  tar: async () => (await import('../formats/tar/pack.ts')).packTar,
  'sign apk': async () => (await import('../formats/apk/sign.ts')).signApk,
  'index apk': async () => (await import('../formats/apk/repository.ts')).indexApk,
  'index eopkg': async () => (await import('../formats/eopkg/repository.ts')).indexEopkg,
  fetch: async () => (await import('../release/site.ts')).runFetch,
  recall: async () => (await import('../release/recall.ts')).runRecall,
  'check signatures': async () => (await import('../release/signatures.ts')).checkSignatures,
  merge: async () => (await import('../release/merge.ts')).runMerge,
  review: async () => (await import('../release/review.ts')).runReview,
  patch: async () => (await import('../source/patch.ts')).patch,
  changes: async () => (await import('../source/changes.ts')).findChanges,
  archive: async () => (await import('../source/archive.ts')).archive,
  dsc: async () => (await import('../formats/deb/source.ts')).packDebSource,
  srpm: async () => (await import('../formats/rpm/source.ts')).packRpmSource,
  'own dsc': async () => (await import('../formats/deb/own-source.ts')).packOwnDebSource,
  'own srpm': async () => (await import('../formats/rpm/own-source.ts')).packOwnRpmSource,
  'open dsc': async () => (await import('../source-packages/open-dsc.ts')).openDsc,
  'open srpm': async () => (await import('../source-packages/open-srpm.ts')).openSrpm,
  'rebuild dsc': async () => (await import('../source-packages/rebuild-dsc.ts')).rebuildDsc,
  'rebuild srpm': async () => (await import('../source-packages/rebuild-srpm.ts')).rebuildSrpm,
  test: async () => (await import('./testing/test.ts')).runTest,
  service: async () => (await import('./testing/service.ts')).runService,
  boot: async () => (await import('./testing/boot.ts')).runBoot,
  edit: async () => (await import('../steps/edit.ts')).runEdit,
  'copy cache': async () => (await import('../caches/copy.ts')).copyCache,
  select: async () => (await import('../context/select.ts')).runSelect,
  digest: async () => (await import('../context/digest.ts')).runDigest,
  tag: async () => (await import('../context/tag.ts')).runTag,
  tracked: async () => (await import('../git/history.ts')).runTracked,
  history: async () => (await import('../git/history.ts')).runHistory,
  choose: async () => (await import('../images/choice.ts')).runChoose,
  divide: async () => (await import('../images/divide.ts')).runDivide,
  minimize: async () => (await import('../images/debian/minimal.ts')).runMinimize,
  'drop account tools': async () => (await import('../images/rpm/account-tools.ts')).dropAccountTools,
  start: async () => (await import('../images/obstacles.ts')).runStart,
  reproducible: async () => (await import('../images/reproducible.ts')).runReproducible,
  'erase traces': async () => (await import('../images/traces.ts')).runEraseTraces,
  volumes: async () => (await import('../images/volumes.ts')).runVolumes,
  compare: async () => (await import('../verify/differences.ts')).runCompare,
  inventory: async () => (await import('../sbom/inventory/inventory.ts')).runInventory,
  sbom: async () => (await import('../sbom/sbom.ts')).runSbom,
  survey: async () => (await import('../secrets/survey.ts')).runSurvey,
  search: async () => (await import('../secrets/search.ts')).runSearch,
  trim: async () => (await import('../secrets/trim.ts')).runTrim,
} satisfies Record<string, () => Promise<Perform<never>>>;

export type JobName = keyof typeof JOBS;
export type JobOf<Name extends JobName> = Parameters<Awaited<ReturnType<(typeof JOBS)[Name]>>>[0];
