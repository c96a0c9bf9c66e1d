import { groupBy } from '../collections.ts';
import { holdingsOf } from '../contents/holdings.ts';
import { glibcText } from '../contents/summary.ts';
import type { Listed } from './file-list.ts';

const [MOST_PLACES, MOST_NAMES] = [10, 3];
const PLACE = /^\/((usr\/share\/[^/]+|(usr\/)?lib\/[^/]*-linux-[^/]*|(usr|var|opt)\/[^/]+|[^/]+)\/)?/;

/** Says in a few lines what each package of the file list holds. */
export function summaryOf(list: readonly Listed[]): string[] {
  const files = list.filter(
    ({ kind, category }) => kind !== 'folder' && category !== 'symbols' && category !== 'outside',
  );
  return [...groupBy(files, (one) => one.package)].flatMap(([name, held]) => {
    const places = [...groupBy(held, ({ path }) => PLACE.exec(path)?.[0] ?? '/')].map(([place, inside]) => {
      const names = inside.slice(0, MOST_NAMES).map(({ path }) => path.slice(place.length));
      return `  ${place}  ${names.join(', ')}${inside.length > MOST_NAMES ? ` and ${inside.length - MOST_NAMES} more` : ''}`;
    });
    const rest = places.length > MOST_PLACES ? [`  and ${places.length - MOST_PLACES} more folders`] : [];
    const glibc = glibcText(holdingsOf(held));
    return [
      `${name} holds ${held.length} ${held.length === 1 ? 'file' : 'files'}:`,
      ...places.slice(0, MOST_PLACES),
      ...rest,
      ...(glibc ? [`${name} ${glibc}`] : []),
    ];
  });
}
