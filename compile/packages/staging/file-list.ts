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
 * | `user` `group` | names, or numbers that the recipe gave.   In the staged tree, all is the builder's             |
 * | `capabilities` | as `setcap` reads them                                                                         |
 * | `role`         | `config`, `doc`, `license`, `manual`, `unit`, `program` or `plain`; `shared` for a folder of    |
 * |                | the system, which no package owns; `symbols` for what stripping removed                        |
 * | `same_as`      | for the names of a file that has several, the first of them                                    |
 * | `origin`       | the `origin` of the entry of `Package.contents` that brought it, and so the recipe's line      |
 * | `target`       | of a link                                                                                      |
 */
import type { Dictionary } from '../../../spec/index.ts';
import { table } from '../../exec/shell.ts';
import type { Package } from '../package.ts';
import listScript from './list.sh';

/** What a program needs beside it to read the list: it sources list.sh. */
export const LIST_READER: Dictionary<string> = { 'list.sh': listScript };

/**
 * A line "user or group, name, number" for each account that the package makes, by which a program can turn an owner of
 * the list from one into the other. A user has a group of the same name and number.
 */
export function accountsFile({ users, groups }: Package): string {
  return table([
    ...users.flatMap(({ name, uid = '-' }) => [
      ['user', name, uid],
      ['group', name, uid],
    ]),
    ...groups.map(({ name, gid = '-' }) => ['group', name, gid]),
  ]);
}
