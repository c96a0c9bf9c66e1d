import { fail, isFileSource, locate, type PresetName, type Recipe } from '../../spec/index.ts';
import { hintsFor } from '../exec/diagnose.ts';
import type { Build } from '../model/build.ts';
import { presets } from '../presets/presets.ts';
import type { StepOptions } from '../steps/step.ts';

export function buildHints({ recipe: { sources = {} }, distro }: Build): StepOptions['hints'] {
  const files = Object.entries(sources).flatMap(([name, source]) =>
    isFileSource(source) ? [[`no_folder ${name}`, notExtracted(name)]] : [],
  );
  return (isOnline) => hintsFor('dependencies.build', isOnline, { ...Object.fromEntries(files), ...distro.hints });
}

/** For a step that is a preset. Any other step may have unpacked the download. */
export function checkExtracted({ sources = {}, build, prepare }: Recipe, uses: PresetName): void {
  const [[name, source] = [], another] = Object.entries(sources);
  if (prepare || build?.steps?.length !== 1 || another || !name) return;
  if (source?.http && isFileSource(source) && !presets[uses].markers.includes(name))
    fail(notExtracted(name), locate(sources, name));
}

function notExtracted(name: string): string {
  return `the source "${name}" is one file: if it is an archive, give it "extract: true"`;
}
