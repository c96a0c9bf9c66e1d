import { posix } from 'node:path';
import { file, type GitOptions, git, mkdir, mkfile, type State } from '../../llb/index.ts';
import { blame, fail, type Location, locate, type Source } from '../../spec/index.ts';
import { known } from '../exec/process.ts';
import { field } from '../locks/file.ts';
import type { Build } from '../model/build.ts';
import { readText } from '../model/host.ts';
import { shownAddress } from './address.ts';
import { folderTree, type Tree } from './tree.ts';

type Git = NonNullable<Source['git']>;

/** The commit that a ref must have, and what to do if it has another. */
interface Check {
  readonly checksum: string;
  readonly remedy: string;
  readonly at: Location | undefined;
}

export async function gitTree(build: Build, source: Git): Promise<Tree> {
  const { pins } = build.host;
  const [kind, commit] = (await pinOf(build, source))?.split(':') ?? [];
  if (!pins || !commit) return folderTree(await checkedClone(build, source, source.keepGitDir));
  // Fetched by its commit, a clone would lack the annotated tag, which `git describe` needs.
  const check = { checksum: commit, remedy: `run ${pins.command}`, at: locate(source, 'commit') };
  const { keepGitDir } = source;
  if (kind === 'tag' && keepGitDir) return folderTree(await checkedClone(build, source, true, check));
  // Unless it is told so, the engine fetches a commit with all its history.
  const fetchByCommit = build.host.supports('source.git.fetchbycommit');
  const options = { ref: commit, keepGitDir, ...(fetchByCommit && { fetchByCommit, checksum: commit }) };
  const state = clone(source, options, check.remedy);
  return folderTree(keepGitDir ? withRef(state, source.commit, commit) : state);
}

/** As in the engine's own clone, where a branch is a tag too. */
function withRef(state: State, ref: string, commit: string): State {
  const path = `/.git/${ref.startsWith('refs/') ? ref : `refs/tags/${ref}`}`;
  return file(state, [mkdir(posix.dirname(path)), mkfile(path, `${commit}\n`)], { name: `[internal] name ${ref}` });
}

/** The commit that this build has of the source. */
export async function commitOf(build: Build, source: Git): Promise<string> {
  const found = isCommit(source.commit) ? source.commit : ((await pinOf(build, source)) ?? (await find(build, source)));
  return found.replace(/^\w+:/, '');
}

function isCommit(ref = ''): boolean {
  return /^([0-9a-f]{40}|[0-9a-f]{64})$/.test(ref);
}

async function pinOf(build: Build, source: Git): Promise<string | undefined> {
  const { url, commit, checksum } = source;
  if (isCommit(commit)) return undefined;
  const name = [shownAddress(url.replace(/#.*/, '')), `${commit}${checksum ? `=${checksum}` : ''}`];
  return build.host.pins?.pin({ kind: 'git', name: name.map(field).join(' '), at: locate(source) }, () =>
    find(build, source),
  );
}

async function find(build: Build, source: Git): Promise<string> {
  const { head, tag } = await idsIn(build, source, await checkedClone(build, source, true));
  return `${tag && tag !== head ? 'tag' : 'commit'}:${head}`;
}

async function idsIn({ host }: Build, { commit = '' }: Git, state: State): Promise<{ head: string; tag: string }> {
  const paths = ['HEAD', `refs/tags/${commit.replace(/^refs\/tags\//, '')}`];
  const [head = '', tag = ''] = await Promise.all(paths.map((path) => readText(host, state, `.git/${path}`)));
  return { head: head.trim(), tag: tag.trim() };
}

async function checkedClone(build: Build, source: Git, keepGitDir = false, check = checkOf(source)): Promise<State> {
  const { commit } = source;
  const options = { ref: commit, keepGitDir };
  // The capability stands for BuildKit 0.26. Before, the engine takes any cached commit that has the checksum, wherever
  // the ref points, and refuses an annotated tag.
  if (!check || build.host.supports('source.git.signatureverify'))
    return clone(source, { ...options, checksum: check?.checksum }, check?.remedy);
  const { checksum, remedy, at } = check;
  const { head, tag } = await idsIn(build, source, clone(source, { ref: commit, keepGitDir: true }));
  // Later engines take the id of an annotated tag itself, too.
  if (!head.startsWith(checksum) && !tag.startsWith(checksum))
    fail(`"${commit}" is the commit ${head}, not ${checksum}: check that the change is expected, then ${remedy}`, at);
  return clone(source, options);
}

function checkOf(source: Git): Check | undefined {
  const { checksum } = source;
  return checksum ? { checksum, remedy: 'update "checksum"', at: locate(source, 'checksum') } : undefined;
}

function clone(source: Git, options: GitOptions, ifChanged?: string): State {
  const { auth } = source;
  const at = locate(source);
  const url = source.url.replace(/#.*/, '');
  return blame(at, () =>
    git(url, {
      ...options,
      auth: { header: auth?.header || undefined, token: auth?.token || undefined, ssh: auth?.ssh || undefined },
      name: `fetch ${shownAddress(url)} at ${options.ref}`,
      locations: known([at]),
      remedy: `${remedyFor(source)}${ifChanged ? `. If the commit was meant to change, ${ifChanged}` : ''}`,
    }),
  );
}

/** BuildKit fetches without a secret that is missing, and then reports only the server's refusal. */
function remedyFor({ auth }: Git): string {
  const secret = auth?.token || auth?.header;
  const credential = secret ? `--secret id=${secret}` : auth?.ssh && `--ssh ${auth.ssh}`;
  return `check "url" and "commit"${credential ? `, and that ${credential} is passed and right` : ''}`;
}
