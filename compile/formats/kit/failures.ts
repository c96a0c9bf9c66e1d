import { locate } from '../../../spec/index.ts';
import type { Failures } from '../../exec/failures.ts';
import type { Build } from '../../model/build.ts';

/** How any package manager fails. `tool` is its command, and `suffix` that of its packages. */
export function installFailures({ recipe, distro }: Build, tool: string, suffix: string): Failures {
  return {
    unreachable: {
      message: `${tool} could not read a repository: check the network, and any keys and addresses in "extra_repos"`,
      at: locate(recipe.dependencies, 'extra_repos'),
    },
    unsatisfiable: {
      message: `${distro.title} cannot satisfy these dependencies: ${tool}'s reasons are above; check their names and versions`,
    },
    refused: { message: `${tool} failed: its reasons are above` },
    not_newer: {
      message:
        'the release in "previous" has a higher version, so no machine would upgrade: raise "version", "revision" or "epoch"',
      at: locate(recipe, 'version'),
    },
    no_packages: { message: `there is no ${suffix} to install: check the context that holds the prebuilt package` },
  };
}

export function linterFailures(linter: string): Failures {
  return { no_linter: { message: `the worker has no ${linter}: install it in the image that replaces it` } };
}
