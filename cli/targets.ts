/** A recipe's targets as the command chooses and shows them. */
import { knownDistros, listTargets } from '../compile/index.ts';
import type { Recipe } from '../spec/index.ts';

const WIDTH = 80;
/** The distro of a recipe that names none, by the format that it can be packed in. */
export const USUAL_DISTROS = { deb: 'bookworm', rpm: 'almalinux9' };

/**
 * The first package of `release.targets`, else that of the first distro under `targets`, else the usual distro's. Undefined
 * where the frontend has a default, or the recipe makes no package.
 */
export function defaultTarget(recipe: Recipe, wantsImage = false): string | undefined {
  if (recipe.variants?.test) return undefined;
  const { release, targets = {}, packaging, build, repository } = recipe;
  const listed = listTargets(recipe).map(({ name }) => name);
  const isWanted = (target: string): boolean => {
    const [key, ...output] = target.split('/');
    // Windows has no format of packages, and its zip stands for one.
    const formats = knownDistros.flatMap((distro) => (distro.key === key ? (distro.format?.name ?? 'zip') : []));
    return (wantsImage ? ['container'] : repository ? ['repo'] : formats).includes(output.join('/'));
  };
  const usual = USUAL_DISTROS[packaging?.rpm && !packaging.deb && !build?.steps?.length ? 'rpm' : 'deb'];
  const ofDistros = [...Object.keys(targets), usual].flatMap((key) =>
    listed.filter((name) => `${name}/`.startsWith(`${key}/`)),
  );
  return [...(release?.targets ?? []), ...ofDistros, ...listed].find(isWanted);
}

/** Distros that have the same outputs share a row. The targets that debug one distro are left to `--all`. */
export function targetsInBrief(recipe: Recipe): string {
  const outputs = new Map<string, string[]>();
  const plain: string[] = [];
  for (const { name } of listTargets(recipe).filter((one) => !one.name.includes('/debug/'))) {
    const [first = '', ...rest] = name.split('/');
    const prefix = `${first}${knownDistros.some(({ key, endOfLife }) => key === first && endOfLife) ? '*' : ''}`;
    if (rest.length === 0) plain.push(name);
    else outputs.set(prefix, [...(outputs.get(prefix) ?? []), rest.join('/')]);
  }
  const rows = new Map<string, string[]>();
  for (const [prefix, names] of outputs) rows.set(names.join(' '), [...(rows.get(names.join(' ')) ?? []), prefix]);
  const chosen = defaultTarget(recipe);
  const ended = [...outputs.keys()].some((prefix) => prefix.endsWith('*')) ? '; * is past its end of life' : '';
  return [
    ...[...rows].flatMap(([names, prefixes]) => wrapped(`${prefixes.join(', ')}: ${names}`)),
    ...wrapped(`without a distro: ${plain.join(' ')}`),
    `A target is DISTRO/OUTPUT${chosen ? `, by default ${chosen}` : ''}${ended}.`,
    '--all describes each.\n',
  ].join('\n');
}

function wrapped(text: string): string[] {
  const lines = [''];
  for (const word of text.split(' ')) {
    const line = lines.pop();
    const longer = line ? `${line} ${word}` : word;
    lines.push(...(line && longer.length > WIDTH ? [line, `    ${word}`] : [longer]));
  }
  return lines;
}
