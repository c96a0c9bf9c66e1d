/** Adds a release's packages to the index of one repository, which may be published already. */
import { copy, file, type State, scratch } from '../../../llb/index.ts';
import { type IndexKind, type IndexLayout, MERGED, type MergeReport, type Review } from '../../../pack/index.ts';
import { locate } from '../../../spec/index.ts';
import { readOnly } from '../../exec/mounts.ts';
import { produceWithTools } from '../../exec/tools.ts';
import { type Build, buildTime } from '../../model/build.ts';
import { readText } from '../../model/host.ts';
import { OUT_DIR } from '../../model/paths.ts';
import { allowanceFor } from '../../model/warnings.ts';
import type { Signing } from '../../signing/sign.ts';
import { literalPattern } from '../../sources/tree.ts';
import { conflicts, type PublishedSite, publishedSite } from './site.ts';

export interface Addition {
  readonly layout: IndexLayout;
  /** Of the repository, below the top of the site. Empty, or with a slash at its end. */
  readonly folder: string;
  /** What the progress display calls it. */
  readonly label: string;
  /** The release's signed packages, as the flat repository of them alone. */
  readonly fresh: State;
  readonly tools: State;
  readonly signing: Signing | undefined;
  readonly defaultOrigin?: string | undefined;
  /** The programs that read the repository, where the format has several. */
  readonly managers?: readonly string[] | undefined;
}

export interface Added {
  /** What has to be uploaded to the repository's folder. */
  readonly files: State;
  /** Undefined where nothing is built. */
  readonly report: MergeReport | undefined;
  /** What has changed since the packages before. */
  readonly changes: string;
}

const INDEX_FILES: Record<IndexKind, (layout: IndexLayout) => string[]> = {
  apt: ({ isFlat, distro }) =>
    isFlat ? ['*Release*', 'Packages.gz', 'Sources.gz'] : [`dists/${distro}/*Release*`, `dists/${distro}/main/*/*.gz`],
  rpm: () => ['repodata'],
  apk: () => ['*/APKINDEX.tar.gz'],
  pacman: ({ name }) => ['db', 'files', 'history'].map((kind) => `${literalPattern(name)}.${kind}*`),
  eopkg: () => ['eopkg-index.*'],
  sums: () => ['SHA256SUMS*'],
};

export function siteFor(build: Build, signing: Signing | undefined): Promise<PublishedSite | undefined> {
  return publishedSite(build, signing?.keys?.kind === 'gpg' ? ['gpg'] : []);
}

export async function addToRepository(build: Build, addition: Addition): Promise<Added> {
  const { host, recipe, options } = build;
  const { layout, folder, label, fresh, signing, defaultOrigin } = addition;
  const keys = signing?.index && signing.keys;
  const site = await siteFor(build, signing);
  // A lock needs to know the tools alone.
  if (host.pins?.isRecording) return { files: fresh, report: undefined, changes: '' };
  const takesUnsigned = allowanceFor(host, 'unsigned-index')();
  const recalled = await site?.visit('recall', {
    ...{ name: `read what is published of ${label}`, folder, include: INDEX_FILES[layout.kind](layout), afresh: true },
    job: (place) => ({ site: place, layout, keys, takesUnsigned, out: OUT_DIR }),
  });
  const job = {
    ...{ layout, fresh: '/fresh', recalled: recalled && '/recalled', out: OUT_DIR },
    ...{ time: buildTime(options), origin: recipe.release?.origin, defaultOrigin, keep: recipe.release?.keep },
  };
  const merged = produceWithTools(build, addition.tools, 'merge', job, {
    name: `index ${label}`,
    mounts: { [job.fresh]: readOnly(fresh), ...(recalled && { '/recalled': readOnly(recalled) }) },
    failures: conflicts(recipe, site?.name ?? ''),
  });
  const part = (name: string): State =>
    file(scratch, [copy(merged, name, '/', { contentsOnly: true })], { name: `[internal] select the ${name}` });
  if (host.isDryRun) return { files: part(MERGED.files), report: undefined, changes: '' };

  const report: MergeReport = JSON.parse(await readText(host, merged, MERGED.report));
  const outranking = report.outrankedBy.find(({ isNewer }) => !isNewer) ?? report.outrankedBy[0];
  if (outranking) {
    const { name, version, outranked, isNewer } = outranking;
    const message = isNewer
      ? `${name} ${version} is published and newer, so nobody is upgraded to this release: unless it mends an old version, raise "version" or "epoch"`
      : `${name} ${version} is published, and ${label} sorts it above its successor ${outranked}, so nobody there is upgraded: write "version" as that one is written, or raise one of its numbers${layout.kind === 'apk' ? '' : ' or "epoch"'}`;
    host.warn({ name: 'older-release', message, at: locate(recipe, 'version'), onlyWarns: isNewer });
  }
  const changes = site ? await review(build, site, addition, report) : '';
  const manifests = report.needsSigning ? part(MERGED.manifests) : scratch;
  const signed = manifests.output && signing?.index ? await signing.index(manifests) : manifests;
  const all = [
    copy(merged, MERGED.files, '/', { contentsOnly: true }),
    ...(signed.output ? [copy(signed, '/', '/', { contentsOnly: true })] : []),
  ];
  return { files: file(scratch, all, { name: `[internal] gather ${label}` }), report, changes };
}

/** Only the packages that the new ones follow are fetched, and those whose names they have. */
async function review(
  build: Build,
  site: PublishedSite,
  { folder, label, fresh, managers }: Addition,
  report: MergeReport,
): Promise<string> {
  const { twins, predecessors, successors } = report;
  const wanted = [...twins, ...predecessors].map((one) => literalPattern(one.file));
  if (wanted.length === 0) return '';
  const reviewed = await site.visit('review', {
    ...{ name: `compare with the last release in ${label}`, folder, include: wanted, afresh: false },
    mounts: { '/fresh': readOnly(fresh) },
    job: (place) => ({ site: place, twins, predecessors, successors, fresh: '/fresh', out: `${OUT_DIR}/review` }),
  });
  const { text, dangers }: Review = JSON.parse(await readText(build.host, reviewed, 'review'));
  const at = locate(build.recipe, 'version');
  for (const { name, message, path, manager } of dangers)
    build.host.warn({ name, message, paths: [path], at, onlyWarns: Boolean(manager && !managers?.includes(manager)) });
  return text;
}
