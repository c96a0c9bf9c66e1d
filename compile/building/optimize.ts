import type { Optimization } from '../../spec/index.ts';

const SETTINGS: Readonly<Record<Optimization, { readonly flags: string; readonly cargo: string }>> = {
  speed: { flags: '-O3', cargo: 'OPT_LEVEL=3' },
  size: { flags: '-Os', cargo: 'OPT_LEVEL=s' },
  // With fat objects, a static library also links without the compiler that made it.
  lto: { flags: '-flto -ffat-lto-objects', cargo: 'LTO=true' },
};

/** `build.optimize` as shell text that follows the distro's flags. Of two `-O` options a compiler obeys the last. */
export function optimizeDefaults(goals: readonly Optimization[] = []): string[] {
  return [...new Set(goals)].sort().map((goal) => {
    const { flags, cargo } = SETTINGS[goal];
    const appended = ['CFLAGS', 'CXXFLAGS', 'FFLAGS', 'LDFLAGS'].map((name) => `${name}="\${${name}-} ${flags}"`);
    return `export ${appended.join(' ')} CARGO_PROFILE_RELEASE_${cargo}`;
  });
}
