import type { Dictionary } from '../../../spec/index.ts';
import { lines } from '../../exec/shell.ts';
import type { Build } from '../../model/build.ts';
import { binariesOf, type Package } from '../../packages/package.ts';
import attributesAwk from '../kit/attributes.awk';
import attributesScript from '../kit/attributes.sh';
import { hooksOf, partFiles, systemdUnits } from '../kit/hooks.ts';
import { enclosed, part } from '../kit/template.ts';
import unitQuestions from '../kit/unit-questions.sh';

/** For kit/fill.sh, which makes `<package>.install` of each. */
export function scriptTemplates(build: Build, main: Package): Dictionary<string> {
  const templates = binariesOf(main).map((pkg) => [`${pkg.name}.install.template`, `${installOf(build, main, pkg)}\n`]);
  return { ...Object.fromEntries(templates), ...partFiles(main, attributesAwk), 'attributes.sh': attributesScript };
}

/** pacman sources this, and calls one function. An upgrade calls those of the new release alone. */
function installOf({ distro }: Build, main: Package, pkg: Package): string {
  const hooks = hooksOf(main, pkg, { unitDir: distro.unitDir, units: systemdUnits(unitQuestions) });
  // pacman knows owners by their numbers alone.
  const after = lines(part(pkg, 'attributes'), hooks.postinstall, hooks.settle);
  const define = (name: string, action: string, text: string): string =>
    enclosed(lines(`${name}() (`, 'set -e', action && `export ACTION=${action}`), text, ')');
  return lines(
    define('pre_install', 'install', hooks.preinstall),
    define('post_install', 'install', after),
    define('pre_upgrade', 'upgrade', lines(hooks.preinstall, hooks.leaving)),
    define('post_upgrade', 'upgrade', after),
    define('pre_remove', '', lines(hooks.preremove, hooks.leaving)),
    define('post_remove', '', lines(hooks.postremove, hooks.purge)),
  );
}
