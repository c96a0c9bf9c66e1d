/** lintian or rpmlint, whose errors fail the build unless the recipe allows them. */
import type { State } from '../../../llb/index.ts';
import { locate } from '../../../spec/index.ts';
import { readOnly } from '../../exec/mounts.ts';
import { produce, program } from '../../exec/program.ts';
import { type Linter, linterFailures } from '../../formats/index.ts';
import type { Build } from '../../model/build.ts';
import { readText } from '../../model/host.ts';
import { OUT_DIR, PACKAGES_DIR, PROGRAM_DIR } from '../../model/paths.ts';
import { toolbox } from '../../workers/worker.ts';
import type { Outcome } from './trial.ts';

const MOST_SHOWN = 20;

/** `files` are the binary and source packages of the build. */
export async function runLinter(build: Build, linter: Linter, files: State): Promise<Outcome> {
  const { recipe, manager, host, distro } = build;
  if (manager.toolPackages(build, 'linting').length === 0) {
    host.warn({ name: 'no-linter', message: `${distro.title} does not package ${linter.name}, so that is not run` });
    return { lines: [`${linter.name} was not run`], findings: [] };
  }
  const main = `cd ${PACKAGES_DIR} && sh ${PROGRAM_DIR}/lint.sh >${OUT_DIR}/found`;
  const found = produce(
    build,
    (await toolbox(build, ['linting'])).state,
    program('main.sh', main, { 'lint.sh': linter.script }),
    [],
    {
      name: `[verify] ${linter.name}`,
      mounts: { [PACKAGES_DIR]: readOnly(files) },
      failures: linterFailures(linter.name),
    },
  );
  const all = (await readText(host, found, 'found'))
    .split('\n')
    .map((line) => line.split('\t'))
    .flatMap(([level, tag, name, details]) =>
      tag && !linter.ignored.includes(tag) ? { level, tag, name, details } : [],
    );

  const synonymOf = (tag: string): string | undefined =>
    Object.entries(linter.synonyms).find(([name, tags]) => recipe.allow?.includes(name) && tags.test(tag))?.[0];
  const findings = all
    .filter(({ level }) => level === 'E')
    .map(({ tag, name, details }) => ({
      name: synonymOf(tag) ?? tag,
      message: `${linter.name} finds ${tag} in ${name}${details && ` (${details})`}: mend it, or list it under "allow"`,
      at: locate(recipe, 'allow'),
    }));
  const warnings = all.filter(({ level, tag }) => level === 'W' && !recipe.allow?.includes(tag));
  return {
    lines: [
      `${linter.name}: ${counted(findings.length, 'error')}, ${counted(warnings.length, 'warning')}`,
      ...warnings.slice(0, MOST_SHOWN).map(({ tag, name, details }) => `  ${name}: ${tag} ${details}`.trimEnd()),
      ...(warnings.length > MOST_SHOWN ? [`  and ${warnings.length - MOST_SHOWN} more`] : []),
    ],
    findings,
  };
}

function counted(count: number, noun: string): string {
  return `${count || 'no'} ${noun}${count === 1 ? '' : 's'}`;
}
