/**
 * The file list, with which staging ends: all that is known of each path. A line has these fields, between tabs. One
 * that does not apply is `-`. The lines are in order of package and path.
 *
 * | field          | holds                                                                                          |
 * | -------------- | ---------------------------------------------------------------------------------------------- |
 * | `package`      | its name. A folder has a line for each package that has something in it                        |
 * | `path`         | as it is installed                                                                             |
 * | `kind`         | `file`, `folder`, `link` or `special`                                                          |
 * | `mode`         | four octal digits                                                                              |
 * | `user` `group` | names or numbers, as the recipe has them. In the staged tree, all is the builder's             |
 * | `capabilities` | as `setcap` reads them                                                                         |
 * | `role`         | `config`, `doc`, `license`, `manual`, `unit`, `program` or `plain`; `shared` for a folder of    |
 * |                | the system, which no package owns; `symbols` for what stripping removed                        |
 * | `same_as`      | for the names of a file that has several, the first of them                                    |
 * | `origin`       | the `origin` of the entry of `Package.contents` that brought it, and so the recipe's line      |
 * | `target`       | of a link                                                                                      |
 */
import type { Dictionary } from '../../../spec/index.ts';
import type { Content } from '../contents.ts';
import listScript from './list.sh';

/** What a program needs beside it to read the list: it sources list.sh. */
export const LIST_READER: Dictionary<string> = { 'list.sh': listScript };

/** An owner as the list spells it. */
export function ownerFields({ user = 'root', group = 'root' }: Pick<Content, 'user' | 'group'>): [string, string] {
  return [user, group];
}

/** One entry for each owner other than root that the list can hold. */
export function ownersIn(contents: readonly Content[]): Content[] {
  const owned = contents.filter(({ user, group }) => user || group);
  return [...new Map(owned.map((content) => [ownerFields(content).join(':'), content])).values()];
}
