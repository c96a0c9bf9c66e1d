import { expect, test } from 'vitest';
import { timesOf } from './times.ts';

const releases = [0, 1, 2].flatMap((major) =>
  Array.from(
    { length: 12 * 12 * 3 },
    (_, n) => `0:${major}.${n % 12}.${Math.floor(n / 12) % 12}-${1 + Math.floor(n / 144)}`,
  ),
);

test('without a date, no two of a thousand releases give their files one time, and none is before 1980', () => {
  const times = releases.map((release) => timesOf({ args: {} }, undefined, release).fileTime);
  expect(new Set(times).size).toBe(releases.length);
  expect(Math.min(...times)).toBeGreaterThan(Date.UTC(1980, 0, 2) / 1000);
  expect(Math.max(...times)).toBeLessThan(Date.UTC(2000, 0, 1) / 1000);
});

test('under one changelog, releases differ from those near them, and a later date is later for all', () => {
  const on = (date) => releases.map((release) => timesOf({ args: {} }, date, release).fileTime);
  const times = on('2025-03-02');
  expect(times.filter((time, index) => [1, 12, 144].some((step) => times[index + step] === time))).toEqual([]);
  expect(Math.min(...times)).toBeGreaterThanOrEqual(Date.UTC(2025, 2, 1) / 1000);
  expect(Math.min(...times)).toBeGreaterThan(Math.max(...on('2025-03-01')));
});

test("SOURCE_DATE_EPOCH is the time of all but Python's sources", () => {
  const [one, two] = ['0:1.0.0-1', '0:1.0.1-1'].map((release) =>
    timesOf({ args: { SOURCE_DATE_EPOCH: '1700000000' } }, '2025-03-02', release),
  );
  expect([one.time, one.fileTime, two.fileTime]).toEqual([1700000000, 1700000000, 1700000000]);
  expect(one.pythonTime).not.toBe(two.pythonTime);
  expect(Math.max(one.pythonTime, two.pythonTime)).toBeLessThan(1700000000);
});
