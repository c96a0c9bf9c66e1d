import type { Measure } from './workload.ts';

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

export function heading(contenders: readonly string[]): string {
  return `| case | ${contenders.join(' | ')} |\n${'|---'.repeat(contenders.length + 1)}|`;
}

export function medianOf(measures: readonly Measure[]): number {
  return median(measures.map(({ seconds }) => seconds));
}

/** Each contender's median, with the first's as a multiple of it. The first's own is a multiple of `against`, if any. */
export function row(name: string, runs: readonly (readonly Measure[])[], against?: number): string {
  const medians = runs.map(medianOf);
  const cells = medians.map((seconds, index) => {
    if (Number.isNaN(seconds)) return '';
    const note = runs[index]?.[0]?.note;
    const other = index > 0 ? seconds : against;
    const ratio = other ? ` (${((medians[0] ?? 0) / other).toFixed(2)} ×)` : '';
    return `${seconds.toPrecision(3)} s${ratio}${note ? `, ${note}` : ''}`;
  });
  return `| ${name} | ${cells.join(' | ')} |`;
}
