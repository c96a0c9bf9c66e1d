import { megabytes } from './measures.ts';
import type { Peaks } from './memory.ts';
import type { Measure } from './workload.ts';

/** The runs of one case by one contender. */
export interface Series {
  readonly measures: Measure[];
  hasFailed?: boolean;
}

/** It is NaN for no values. */
export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2;
}

export function medianOf(series: Series | undefined): number {
  return median(series?.measures.map(({ seconds }) => seconds) ?? []);
}

const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;

export function heading(contenders: readonly string[]): string {
  const columns = ['case', ...contenders, 'runs', "frontend's memory", "packager's memory"];
  return `${line(columns)}\n${line(columns.map(() => '---'))}`;
}

/** Each contender's median, with the first's as a multiple of it. The first's own is a multiple of `against`, unless that is NaN. */
export function row(name: string, all: readonly Series[], { frontend, packager }: Peaks, against: number): string {
  const cells = all.map((series, index) => {
    const [first] = series.measures;
    if (series.hasFailed) return 'failed';
    if (!first) return '';
    const other = index > 0 ? medianOf(series) : against;
    const ratio = other ? ` (${(medianOf(all[0]) / other).toFixed(2)} ×)` : '';
    return [`${medianOf(series).toPrecision(3)} s${ratio}`, ...first.notes].join(', ');
  });
  return line([
    name,
    ...cells,
    all.map(({ measures }) => measures.length).join(', '),
    frontend ? megabytes(frontend.bytes) : '',
    packager ? `${megabytes(packager.bytes)} (${packager.job})` : '',
  ]);
}
