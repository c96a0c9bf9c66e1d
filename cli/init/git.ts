/** What git knows of a project and its user. */
import type { Surroundings } from './identity.ts';
import { askGit } from './open.ts';
import type { Project } from './project.ts';

export async function gitOf(folder: string, { files }: Project): Promise<Surroundings['git']> {
  const ask = async (...args: string[]): Promise<string | undefined> => (await askGit(folder, ...args))?.trim();
  // The tags and the remote of a repository that does not track the project are not the project's.
  const isTracked = Boolean(await ask('ls-files'));
  // Go wants the tags of a module in a folder to start with that folder.
  const modules = files.flatMap((path) => /^(.+\/)go\.mod$/.exec(path)?.[1] ?? []);
  const excluded = modules.map((module) => `--exclude=${module}v*`);
  const listed = (tags = ''): string[] =>
    tags.split('\n').filter((one) => one && !modules.some((module) => one.startsWith(`${module}v`)));
  const [name, email, tag, remote, own, earlier] = await Promise.all([
    ask('config', 'user.name'),
    ask('config', 'user.email'),
    isTracked ? ask('describe', '--tags', '--abbrev=0', '--match=*[0-9][._][0-9]*', ...excluded) : undefined,
    isTracked ? ask('config', 'remote.origin.url') : undefined,
    isTracked ? ask('tag', '--no-column', '--points-at=HEAD') : undefined,
    isTracked ? ask('tag', '--no-column', '--merged=HEAD', '--no-contains=HEAD') : undefined,
  ]);
  return { name, email, tag, remote, ownTags: listed(own), earlierTags: listed(earlier) };
}
