import { type BuildStep, fail, locate, overlay, quoteWord, type Step } from '../../spec/index.ts';
import { call } from '../exec/shell.ts';
import type { Build } from '../model/build.ts';
import common from '../presets/common.sh';
import { projectFolder } from '../presets/folder.ts';
import { presets } from '../presets/presets.ts';
import { hasToolchainFor } from '../toolchains/named.ts';
import { crossCompiles } from '../workers/cross.ts';
import { WANTS_DESTDIR } from './destdir.ts';
import { checkExtracted } from './hints.ts';

/**
 * A step that `uses` a preset as one command for each phase. So it is cached, and replayed, as any other. `version` is
 * what the preset stamps into the project.
 */
export function phasesOf(build: Build, step: BuildStep, isFirst: boolean, version?: string): Step[] {
  const { recipe, distro, platform } = build;
  const { uses, with: { args = [], check = false } = {} } = step;
  if (!uses) return [step];
  const { script, phases, configuresTests, readsLibdir, markers, crossBuilds, buildsInPlace, bringsRuntime } =
    presets[uses];
  if (distro.os !== 'linux')
    fail(`a preset builds for Linux: for ${build.key}, write a "command"`, locate(step, 'uses'));
  if (!crossBuilds && crossCompiles(build))
    fail(`"uses: ${uses}" cannot cross-build: remove "cross", to build under emulation`, locate(step, 'uses'));
  checkExtracted(recipe, uses);
  const dir = projectFolder(recipe, step);
  // Only where it is read, so that formats with different folders share the work of Go, Rust and their like.
  const libraries = (readsLibdir || args.some((text) => /libdir/i.test(text))) && distro.libraryFolder(platform);
  const settings = [
    // A source package that is rebuilt for another architecture gives its own.
    ...(libraries ? [`TINSMITH_LIBDIR=\${TINSMITH_LIBDIR:-${libraries}}`] : []),
    // Only where it is read, so that elsewhere turning the tests on compiles nothing again.
    ...(check && configuresTests ? ['TINSMITH_CHECK=1'] : []),
    ...(bringsRuntime && hasToolchainFor(recipe, uses) ? ['TINSMITH_RUNTIME=1'] : []),
  ];
  // Refused here too, for a source package that is rebuilt for another architecture.
  const guards = [call('recognise', uses, ...markers), ...(crossBuilds ? [] : [`refuse_cross ${uses}`])];
  // What an earlier step has compiled is the recipe's own work.
  const cleaning = isFirst && !recipe.prepare && buildsInPlace ? ['outdate_binaries'] : [];
  return phases
    .filter((phase) => check || phase !== 'check')
    .map((phase) =>
      overlay<Step>(step, {
        name: `${step.name ?? uses}: ${phase}`,
        dir,
        env: phase === 'install' ? overlay(step.env, WANTS_DESTDIR) : step.env,
        command: [
          ...settings,
          ...(version && phase === phases[0] ? [`TINSMITH_VERSION=${quoteWord(version)}`] : []),
          common,
          ...guards,
          ...(phase === phases[0] ? cleaning : []),
          script,
          ['run_phase', phase, ...args.map((text) => text.trim())].join(' '),
        ].join('\n'),
      }),
    );
}
