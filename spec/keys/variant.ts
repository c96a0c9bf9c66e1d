import { MAX_CHOICES } from '../limits.ts';
import { locate } from '../positions.ts';
import { fail } from '../problem.ts';
import {
  atMost,
  checked,
  count,
  describe,
  dictionary,
  list,
  matching,
  named,
  type RecordOf,
  record,
  text,
  type Value,
} from '../shapes/index.ts';
import { apk } from './apk.ts';
import { apt, aptPackages } from './apt.ts';
import { builderFields } from './builders.ts';
import { copies } from './copies.ts';
import { processFields } from './process.ts';
import { type Test, test } from './tests.ts';
import { answer, requiredText, variables } from './values.ts';

const folder = text({
  check: matching(/^\/\P{Cc}*[^/.\p{Cc}]\P{Cc}*$/u, 'an absolute path below /'),
  allowEmpty: true,
});

const account = {
  as: describe(
    "The user's name, and its group's.",
    text({ check: matching(/^(?!root$)\w[\w.-]{0,31}$/, 'a user name other than root'), allowEmpty: true }),
  ),
  uid: describe("The user's number.", count),
  gid: describe("The group's number.", count),
};

/** The keys that also stand at the top of a recipe, where they apply to every variant. */
export const commonFields = {
  base: describe(
    'The image to start from. Without one a variant holds only what it copies.',
    text({ expand: 'known' }),
  ),
  arguments: describe('Build arguments with their defaults. Builders see them as variables.', variables),
  apt: describe('Debian packages.', apt),
  apk: describe('Alpine packages.', apk),
  build_packages: describe('Packages that the builders have, and the image has not.', aptPackages),
  lives: describe(
    'Where the application is and who owns it: `/srv/app` and `somebody`, 65533, by default.',
    record({ in: describe('Its folder.', folder), ...account }),
  ),
  runs: describe(
    'How the application runs: as `runuser`, 900, by default.',
    record({
      ...account,
      in: describe('The folder that a container starts in; `lives.in` by default.', folder),
      environment: describe('Variables of the builders and the image. `$NAME` is another one.', variables),
      insecurely: describe('Runs as the owner of the application, who can change it.', answer),
    }),
  ),
  ...builderFields,
  entrypoint: describe("The program and its arguments. Resets the base's `cmd`.", list(text())),
  ...processFields,
};
export type Common = RecordOf<typeof commonFields>;

function refuseBoot(one: Test): void {
  if (one.boot)
    fail('a variant is a container, and cannot "boot": move this test to the top of the recipe', locate(one, 'boot'));
}

const variant = named('variant', () =>
  record({
    includes: describe('Variants whose keys this one starts from, in order.', list(requiredText)),
    ...commonFields,
    install: describe(
      "Installs the recipe's own packages.",
      record(
        { distro: describe('The distro to build them for.', text({ expand: 'known', allowEmpty: false })) },
        { required: ['distro'] },
      ),
    ),
    copies,
    tests: describe('Run in the image, as its user. A failure fails the build.', list(checked(test, refuseBoot))),
  }),
);
export type Variant = Value<typeof variant>;

export const variants = describe(
  'Images, by the target that builds each.',
  atMost(
    MAX_CHOICES,
    dictionary(variant, text({ check: matching(/^\w[\w.-]*$/, 'letters, digits, "_", "." and "-"') })),
  ),
);
