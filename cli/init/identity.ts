/** A package's name and version, and who makes it. */
import type { Facts, Guessed } from './facts.ts';
import { first, type Project, textOf } from './project.ts';

/** What the project's files cannot say. */
export interface Surroundings {
  readonly env: NodeJS.ProcessEnv;
  readonly git: {
    readonly name?: string;
    readonly email?: string;
    readonly remote?: string;
    /** The nearest tag with a number. */
    readonly tag?: string;
    /** The tags of the commit that is checked out, and those of its ancestors. */
    readonly ownTags?: readonly string[];
    readonly earlierTags?: readonly string[];
  };
}

/** As in frob-2.4.1, and the archive of a branch. */
export function partsOf(folder: string): { name: string; version: string | undefined } {
  const [, name = folder, version] =
    /^(.+?)[-_](?:v?(\d+(?:\.\d+)+[\w.+~-]*?|\d+)(?:\.orig)?|main|master)$/.exec(folder) ?? [];
  return { name, version };
}

export function nameOf({ folder }: Project, { name, programs, modules, libraries = [] }: Facts): Guessed {
  const own = plain(name ?? partsOf(folder).name);
  if (programs.length > 0) {
    const [only, ...others] = programs.map(plain);
    // App::Ack is known by its command.
    const value = only && others.length === 0 && own === `app-${only}` ? only : own;
    return { value, doubt: name ? undefined : 'from the name of the folder' };
  }
  if (modules && name) return { value: plain(modules.name) };
  const value = libraries.length > 0 && !own.startsWith('lib') ? `lib${own}` : own;
  return { value, doubt: name ? undefined : 'from the name of the folder' };
}

/** One that both dpkg and rpm accept. */
function plain(name: string): string {
  const result = name
    .toLowerCase()
    .replace(/[^a-z0-9+.]+/g, '-')
    .replace(/\.{2,}/g, '.')
    .replace(/^[+.-]+|[.-]+$/g, '');
  return result.length > 1 ? result : 'project';
}

export interface GuessedVersion extends Guessed {
  /** Set if the value is that of an earlier release: the pattern for `version: {git: …}`. */
  readonly tags?: string | undefined;
}

export function versionOf(project: Project, facts: Facts, { git }: Surroundings, inSpec?: string): GuessedVersion {
  const sources: readonly (readonly [string | undefined, doubt?: string])[] = [
    [facts.version],
    [first(textOf(project, /^(VERSION|version)(\.txt)?$|^\.tarball-version$/), /^\s*(\S+)\s*$/)],
    [partsOf(project.folder).version],
    [partsOfTag(git.tag ?? '').version, `from the tag ${git.tag}`],
    [
      first(
        textOf(project, /^(CHANGE(S|LOG)|NEWS|HISTORY)(\.\w+)?$/i),
        /^[#=*\s]*(?:Version |Release )?\[?v?(\d+(?:\.\d+)+)/im,
      ),
      'from the list of changes',
    ],
    [inSpec, 'from the spec file'],
  ];
  const [version, doubt] = sources.find(([one]) => /^v?\d[\w.+~-]*$/.test(one ?? '')) ?? [
    '0.1.0',
    'the project names none',
  ];
  const value = normalized(String(version));
  const naming = (tags: readonly string[] = []): string[] =>
    tags.filter((tag) => normalized(partsOfTag(tag).version ?? '') === value);
  // The crates of a workspace have tags too, which start with their names.
  const [earlier] = naming(git.ownTags).length > 0 ? [] : naming(git.earlierTags).sort((a, b) => a.length - b.length);
  return { value, doubt, tags: earlier && partsOfTag(earlier).pattern };
}

function partsOfTag(tag: string): { pattern: string; version: string | undefined } {
  const [, start, version] = /^(.*?)(\d+(?:[._]\d+)+.*)/.exec(tag) ?? [];
  return { pattern: start ? `${start}*` : '[0-9]*', version };
}

/** With a tilde, a release candidate is older than its release. */
function normalized(version: string): string {
  return version
    .replace(/^v/, '')
    .replace(/-(?=alpha|beta|rc|pre|dev|snapshot)/i, '~')
    .replace(/(?<=\d)\.?(?=(a|b|rc|dev)\d+$)/, '~')
    .replace(/[-_]/g, '.')
    .replace(/\.{2,}/g, '.');
}

/** As Debian's own tools find the maintainer. */
export function packagerOf({ env, git }: Surroundings): Guessed {
  const [, named, inBrackets] = /^(.*?)\s*<(.+)>$/.exec(env.DEBEMAIL ?? '') ?? [];
  const email = inBrackets || env.DEBEMAIL || git.email || env.EMAIL;
  const name = env.DEBFULLNAME || named || git.name || env.NAME || email?.split('@')[0];
  const value = `${name} <${email}>`.replace(/\p{Cc}+/gu, ' ');
  return email
    ? { value }
    : { value: 'Unknown <nobody@address.invalid>', doubt: "neither DEBEMAIL nor git's user.email is set" };
}
