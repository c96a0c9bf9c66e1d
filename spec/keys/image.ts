import { locate } from '../positions.ts';
import { fail } from '../problem.ts';
import { checked, describe, dictionary, list, matching, named, record, text, type Value } from '../shapes/index.ts';
import { splitWords } from '../words.ts';
import { commandLine, processFields } from './process.ts';
import { source } from './source.ts';
import { absolutePath, account, oneLine, word } from './values.ts';

const command = commandLine(text({ check: splitWords, allowEmpty: true }), text());

const symlink = record(
  {
    path: describe('The path of the link.', absolutePath),
    paths: describe('The paths of several links.', list(absolutePath)),
    user: describe('The owner of the link.', account),
    group: describe('The group of the link.', account),
  },
  { oneOf: ['path', 'paths'] },
);

const symlinks = checked(dictionary(symlink, text({ expand: 'known', check: oneLine })), (links) => {
  const seen = new Set<string>();
  for (const link of Object.values(links)) {
    for (const path of link.paths ?? [link.path ?? '']) {
      if (seen.has(path)) fail(`two links are at ${path}: keep one`, locate(link));
      seen.add(path);
    }
  }
});

export const image = named('image', () =>
  checked(
    record({
      base: describe(
        'An image to install the package onto. By default the image holds only what the package needs.',
        text({ expand: 'known' }),
      ),
      bases: describe(
        '`base` as a list of sources.',
        list(record({ rootfs: describe('An `image` source.', source) }, { required: ['rootfs'] })),
      ),
      entrypoint: describe("Split into words as by a shell. Resets the base's `cmd`.", command),
      cmd: describe('Split into words as by a shell.', command),
      env: describe('`NAME=value` lines.', list(text({ check: matching(/^[^=]+=/, 'NAME=value') }))),
      labels: describe('Labels of the image.', dictionary(word)),
      volumes: describe('Paths that are volumes, as keys without a value.', dictionary(record({}))),
      working_dir: describe('The folder that a container starts in.', text()),
      stop_signal: describe('The signal that stops a container.', text()),
      user: describe('The user that a container runs as.', text()),
      ...processFields,
      post: describe(
        'Changes made after the package is installed.',
        record({ symlinks: describe('Links, by what they point at.', symlinks) }),
      ),
    }),
    (value) => {
      if (value.base && value.bases?.length)
        fail('"image" has both "base" and "bases": keep one', locate(value, 'bases'));
      const other = value.bases?.find(({ rootfs }) => !rootfs.image);
      if (other) fail('a base must be an "image" source', locate(other));
    },
  ),
);
export type Image = Value<typeof image>;
