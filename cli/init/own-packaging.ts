/** The recipe for a project that has its own `debian/` or spec file. */
import { paragraphsOf, splitVersion } from '../../pack/index.ts';
import { packagerOf } from './identity.ts';
import { licenceOf } from './licence.ts';
import { marked, printSections } from './print.ts';
import { first, type Project } from './project.ts';
import { excludesOf, HEAD, type Inputs, RECIPE_FILE, type Written } from './recipe.ts';
import { secretsOf } from './secrets.ts';
import { type Found, otherPackage, specsOf } from './spec-files.ts';

interface OwnRecipe extends Written {
  readonly isOnlyRpm: boolean;
}

/** Undefined if the project has no packaging that can be built as it is. */
export function ownPackagingRecipe(inputs: Omit<Inputs, 'archiveFor'>): OwnRecipe | undefined {
  const { project } = inputs;
  const deb = debianOf(project);
  const specs = specsOf(project);
  const main = deb ?? specs[0];
  if (!main) return undefined;
  const { name, version, epoch } = main;
  const rpm = specs.find((one) => one.name === name && one.version === version && (!epoch || one.epoch === epoch));
  const secrets = secretsOf(project, 'src');
  const excludes = excludesOf({ project, excludes: [...inputs.excludes, ...secrets.excludes] }, { programs: [] });
  const license = marked(licenceOf(project, rpm?.license));
  const sections = [
    { name, version, epoch: epoch || undefined, license, packager: marked(packagerOf(inputs)) },
    { sources: { src: { context: { gitignore: true }, excludes } } },
    { packaging: { deb: deb?.path, rpm: rpm?.path } },
    { allow: secrets.allow },
  ];
  const [other] = rpm ? [] : specs;
  const used = [deb, rpm].flatMap((one) => one?.path ?? []).join(' and ');
  const remarks = [
    `wrote ${RECIPE_FILE}, which uses ${used} ("tinsmith init --no-packaging" would not)`,
    ...(other ? [otherPackage(other)] : []),
    ...(deb && project.read('.pc/applied-patches')
      ? ['debian/patches are applied here, and the build applies them itself: run "quilt pop -a" first']
      : []),
    'the packages get their changelog from "changelog" in the recipe',
    ...secrets.remarks,
  ];
  const text = `${HEAD}\n${printSections(sections)}`;
  return { text, targets: [deb ? 'bookworm/deb' : 'almalinux9/rpm'], remarks, isOnlyRpm: !deb };
}

function debianOf({ read }: Project): Found | undefined {
  const name = paragraphsOf(read('debian/control'))[0]?.get('source') ?? '';
  const whole = first(read('debian/changelog'), /^\s*\S+ \(((?:\d+:)?\d[\w.+~-]*)\)/);
  if (!/^[a-z0-9][a-z0-9+.-]+$/.test(name) || !whole || !read('debian/rules')) return undefined;
  return { path: 'debian/', name, ...splitVersion(whole) };
}
