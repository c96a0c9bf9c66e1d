import { locate, overlay, placeMember, type Relations } from '../../spec/index.ts';
import type { Build } from '../model/build.ts';
import { presets } from './presets.ts';

/** `dependencies.build`, and what the presets need. The recipe's own entry for a package wins, with its constraints. */
export function buildDependencies({ recipe, distro }: Pick<Build, 'recipe' | 'distro'>): Relations {
  const own = recipe.dependencies?.build ?? {};
  const brought: Record<string, Relations[string]> = {};
  for (const step of recipe.build?.steps ?? []) {
    const preset = step.uses && presets[step.uses];
    if (!preset || Object.keys(own).some((name) => preset.unless?.test(name))) continue;
    for (const name of distro.family === 'rpm' ? preset.rpm : preset.deb) {
      brought[name] = {};
      placeMember(brought, name, locate(step, 'uses'));
    }
  }
  return overlay<Relations>(brought, own);
}
