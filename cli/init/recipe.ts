/** Puts what is known of a project together, as a recipe. */

import { escapeWord } from '../../spec/index.ts';
import { OUTPUT_FOLDER, RECIPE_FILE } from '../recipe-file.ts';
import { MODELINE, SCHEMA_FILE } from '../schema.ts';
import { USUAL_DISTROS } from '../targets.ts';
import type { Archive } from './archive.ts';
import { bundleAllowances } from './bundles.ts';
import { pagesOf, repairsOf, unitOf, withDocumentedProgram } from './contents.ts';
import { type Dependencies, dependenciesOf } from './dependencies.ts';
import type { BuildSystem, Facts } from './facts.ts';
import { nameOf, packagerOf, type Surroundings, versionOf } from './identity.ts';
import { licenceFiles, licenceOf } from './licence.ts';
import { KEPT, keepingEmpty, marked, printSections } from './print.ts';
import type { Project } from './project.ts';
import { secretsOf } from './secrets.ts';
import { mainProgram, type SmokeTest, smokeTestOf } from './smoke-test.ts';
import { specBesideSteps, specsOf } from './spec-files.ts';
import { descriptionOf, websiteOf } from './texts.ts';

export { OUTPUT_FOLDER, RECIPE_FILE };

const SOURCE = 'src';

/** The first lines of every recipe. */
export const HEAD = `# syntax=localhost/tinsmith\n${MODELINE}`;

/** A recipe, with what the command says of it. */
export interface Written {
  readonly text: string;
  readonly remarks: readonly string[];
  /** Those to suggest. None where the default target serves. */
  readonly targets: readonly string[];
}

export interface Inputs extends Surroundings {
  readonly project: Project;
  readonly excludes: readonly string[];
  /** False if the user wants the project's spec files passed over. */
  readonly usesSpec?: boolean;
  archiveFor(suite: string): Promise<Archive | undefined>;
}

export interface NewRecipe {
  readonly text: string;
  /** The distro to build for. */
  readonly distro: string;
  readonly remarks: readonly string[];
}

export async function newRecipe(inputs: Inputs, { uses, read }: BuildSystem): Promise<NewRecipe> {
  const { project } = inputs;
  const facts = withDocumentedProgram(project, read(project));
  const dependencies = await dependenciesOf(project, facts, inputs.archiveFor);
  const specs = inputs.usesSpec === false ? [] : specsOf(project);
  const name = nameOf(project, facts);
  const version = versionOf(project, facts, inputs, specs.find((one) => one.name === name.value)?.version);
  const spec = specBesideSteps(specs, name.value, version);
  const website = websiteOf(project, name.value, facts, inputs);
  const smoke = smokeTestOf(project, name.value, facts);
  const generator = dependencies.usesFallback ? facts.fallback : facts.generator;
  // An interpreter is machine code, and so may be what a generator downloads for Python.
  const isBundled = dependencies.bringsRuntime || (dependencies.usesFallback && facts.programs.length > 0);
  const step = facts.command
    ? { command: facts.command }
    : { uses, with: { args: facts.args?.length === 1 ? facts.args[0] : facts.args } };
  const repairs = (facts.command ? [] : repairsOf(project)).map(({ step: repair, doubt }, index) => ({
    name: marked({ value: `tidy up ${index + 1}`, doubt }),
    ...repair,
  }));
  const secrets = secretsOf(project, SOURCE);
  const sections = [
    {
      name: marked(name),
      version: version.tags ? { git: version.tags } : marked(version),
      description: marked(descriptionOf(project, name.value, facts)),
      license: marked(licenceOf(project, facts.license)),
      website: website && marked(website),
      packager: marked(packagerOf(inputs)),
      noarch: (facts.noarch && !isBundled) || undefined,
    },
    {
      sources: {
        [SOURCE]: {
          context: { gitignore: true },
          excludes: excludesOf({ ...inputs, excludes: [...inputs.excludes, ...secrets.excludes] }, facts),
          generate: generator && [keepingEmpty(generator)],
        },
      },
    },
    relationsOf(name.value, facts, dependencies, smoke, Boolean(spec.path)),
    { packaging: { rpm: spec.path } },
    {
      build: {
        env: facts.versionVariable && {
          [facts.versionVariable]: version.tags ? '${PACKAGE_VERSION}' : version.value.replace('~', ''),
        },
        steps: [step, ...repairs],
        toolchains: dependencies.toolchains,
      },
    },
    { split: facts.libraries?.length ? ['lib', 'dev'] : [], artifacts: artifactsOf(project, name.value, facts) },
    {
      tests: smoke && [
        {
          ...smoke.test,
          name: marked({ value: String(smoke.test.name), doubt: smoke.doubt }),
          files: keepingEmpty(smoke.test.files ?? {}),
        },
      ],
    },
    { image: { entrypoint: mainProgram(name.value, facts) } },
    // `tinsmith build` takes its default from there.
    { release: { targets: dependencies.distro === USUAL_DISTROS.deb ? [] : [`${dependencies.distro}/deb`] } },
    { allow: [...(facts.allow ?? []), ...bundleAllowances(isBundled, dependencies), ...secrets.allow] },
  ];
  const remarks = [
    ...spec.remarks,
    ...dependencies.remarks,
    ...(facts.remarks ?? []),
    ...secrets.remarks,
    ...(smoke ? [] : ['no program was found to test: add "tests"']),
    ...(facts.installsNoPages && facts.programs.length === 0
      ? [`"uses: ${uses}" installs programs, and the project seems to have none`]
      : []),
  ];
  const head = [HEAD, ...dependencies.remarks.map((remark) => `# ${remark}`)].join('\n');
  return {
    text: `${head}\n${printSections(sections)}`,
    distro: dependencies.distro,
    remarks,
  };
}

export function excludesOf(
  { project, excludes }: Pick<Inputs, 'project' | 'excludes'>,
  { products = [] }: Facts,
): string[] {
  const isIdle = (folder: string): boolean => !project.files.some((path) => `${path}/`.startsWith(`${folder}/`));
  const own = [RECIPE_FILE, `${RECIPE_FILE}.lock`, SCHEMA_FILE, ...[OUTPUT_FOLDER, ...products].filter(isIdle)];
  // Exceptions take back a line of .gitignore only at the start of the list.
  const count = [...excludes, ''].findIndex((one) => !one.startsWith('!'));
  return [...new Set([...excludes.slice(0, count), ...own, ...excludes.slice(count)])].map(escapeWord);
}

function relationsOf(
  name: string,
  { runtime, programs, modules, libraries = [] }: Facts,
  { deb, rpm, bringsRuntime }: Dependencies,
  smoke: SmokeTest | undefined,
  hasSpec: boolean,
): object {
  // A library of Java's has no use for a machine to run on.
  const isRun = programs.length > 0 || modules?.load || runtime?.[0] === runtime?.[1];
  const [forDeb, forRpm] = isRun && !bringsRuntime ? (runtime ?? []) : [];
  // Debian names that package after the library, also where the project is a tool.
  const library = libraries.length > 0 && !name.startsWith('lib') ? name : undefined;
  // A spec file declares its own.
  const others = hasSpec ? { build: [] } : { build: rpm.map(marked), runtime: forRpm !== forDeb ? [forRpm] : [] };
  return {
    dependencies: { build: deb.map(marked), runtime: forDeb && [forDeb], test: smoke?.needs },
    targets: {
      deb: library && { packages: { dev: { name: `lib${library}-dev` } } },
      // An empty list would leave Debian's names in force.
      rpm: { dependencies: { ...others, ...(deb.length > 0 && others.build.length === 0 && { build: ['make'] }) } },
    },
  };
}

function artifactsOf(project: Project, name: string, facts: Facts): object {
  const entries = (paths: readonly string[]): object =>
    Object.fromEntries(paths.map((path) => [`${SOURCE}/${path}`, KEPT]));
  const unit = unitOf(project, name, facts);
  const settings = unit?.obstacle
    ? { enable: marked({ value: false, doubt: unit.obstacle }) }
    : { enable: true, start: true };
  return {
    binaries: entries(facts.command ? facts.programs : []),
    manpages: entries(pagesOf(project, facts)),
    // dpkg has a file of that name for every package.
    licenses: entries(licenceFiles(project).filter((path) => path !== 'copyright')),
    systemd: unit && { units: { [unit.isInstalled ? unit.path : `${SOURCE}/${unit.path}`]: settings } },
  };
}
