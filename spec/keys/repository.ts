import { place } from '../positions.ts';
import { describe, dictionary, list, matching, oneOrMore, orWrittenAs, record, text } from '../shapes/index.ts';
import { oneLine, requiredText } from './values.ts';

const file = text({ check: oneLine });

const listed = orWrittenAs(
  record(
    {
      file: describe("The recipe, relative to the repository's own. Its folder is its build context.", file),
      skip_on: describe('The distros whose repository goes without it.', oneOrMore(requiredText)),
    },
    { required: ['file'] },
  ),
  'scalar',
  file,
  (path, at) => {
    const entry = { file: path };
    place(entry, at);
    return entry;
  },
);

const poolName = text({ check: matching(/^\w[\w.+-]*$/, 'a name of letters, digits, "_", ".", "+" and "-"') });

export const repository = record(
  {
    name: describe(
      'For pacman: the name of its database, and of its section in `pacman.conf`. `packages` by default.',
      poolName,
    ),
    recipes: describe('The recipes to build, in any order.', list(listed)),
    pools: describe(
      'Parts that `<distro>/repo/<pool>` builds: these recipes, by their `name`, and what they need.',
      dictionary(list(requiredText), poolName),
    ),
  },
  { required: ['recipes'] },
);
