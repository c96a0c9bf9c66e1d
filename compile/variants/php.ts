import { type BuilderOf, locate } from '../../spec/index.ts';
import type { BuilderKind } from './builder.ts';
import { withCommands } from './draft.ts';
import { withRequirements } from './requirements.ts';

export const php: BuilderKind<BuilderOf<'php'>> = {
  async prepare(draft, settings) {
    if (!settings.requirements?.length) return draft;
    const command = `composer install --no-scripts${settings.production ? ' --no-dev' : ''}`;
    return withCommands(await withRequirements(draft, settings.requirements), [command], locate(settings));
  },
};
