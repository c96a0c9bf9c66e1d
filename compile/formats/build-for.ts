import { forDistro, readRecipe } from '../../spec/index.ts';
import { argumentsFor } from '../model/arguments.ts';
import type { Build, Compilation } from '../model/build.ts';
import { families } from './index.ts';
import { type Distro, distros } from './rpm/distros.ts';

/** The recipe as a distro's target reads it. The default serves a variant's sources, which may need unpacking. */
export function buildFor(compilation: Compilation, key = 'bookworm'): Build {
  const { document, platform, options, member } = compilation;
  const distro = distros[key] as Distro;
  const recipe = forDistro(
    readRecipe(document, { args: argumentsFor(key, platform, options), shared: member !== undefined }),
    key,
  );
  return { ...compilation, recipe, key, distro, manager: families[distro.family].manager };
}
