import { type BuilderOf, locate } from '../../spec/index.ts';
import { LIBRARIES } from './accounts.ts';
import type { BuilderKind } from './builder.ts';
import { withCommands, withEnvironment } from './draft.ts';
import { withRequirements } from './requirements.ts';

export const ruby: BuilderKind<BuilderOf<'ruby'>> = {
  async prepare(given, settings) {
    // Also without requirements, for a variant that copies its gems from another.
    const draft = withEnvironment(given, {
      BUNDLE_PATH: `${LIBRARIES}/bundle`,
      ...(settings.production && { BUNDLE_WITHOUT: 'development:test' }),
    });
    if (!settings.requirements?.length) return draft;
    return withCommands(await withRequirements(draft, settings.requirements), ['bundle install'], locate(settings));
  },
};
