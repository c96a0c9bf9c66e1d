/** `Provides: bundled(…)`, by which Fedora's guidelines have a package name the modules that it brings along. */
import { unique } from '../../collections.ts';
import { canonicalName } from '../../licences/installed.ts';
import type { HeldModule } from '../../licences/module.ts';
import { rpmVersion } from '../../versions/spell.ts';

const NAMES: Readonly<Record<HeldModule['type'], (name: string) => string>> = {
  golang: (name) => `golang(${name})`,
  cargo: (name) => `crate(${name})`,
  npm: (name) => `nodejs-${name}`,
  pypi: (name) => `python3dist(${canonicalName(name)})`,
  generic: (name) => name,
};

/** Code from the distro's own packages, a standard library, and a module that may be absent do not count as bundled. */
export function bundledProvides(modules: readonly HeldModule[]): string[] {
  const bundled = modules.filter(
    ({ name, isStandard, isUncertain, supplier }) =>
      !isStandard && !isUncertain && supplier?.format !== 'rpm' && /^[\w@/.+~-]+$/.test(name),
  );
  return unique(
    bundled.map(({ type, name, version = '' }) => {
      // In semver, all after the first hyphen makes a pre-release, and so does the date in a version of Go's.
      const spelt = type === 'pypi' ? rpmVersion(version) : version.replace(/^v/, '').replace(/^([\d.]+)-/, '$1~');
      const readable = spelt?.replaceAll('-', '_').match(/^\w(?!.*\.\.)[\w.+~^]*$/)?.[0];
      return `bundled(${NAMES[type](name)})${readable ? ` = ${readable}` : ''}`;
    }),
  );
}
