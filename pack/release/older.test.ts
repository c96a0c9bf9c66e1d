import { expect, test } from 'vitest';
import { isOlderEverywhere } from './older.ts';

test.each([
  ['1.1-1', '2.0-1'],
  ['1.9.1-r1', '1.10_rc1-r1'],
  ['1:1.1-debian12u3', '1:2.0~rc.1-debian12u1'],
  ['1.1-1.el9', '1:2.0-1.el9'],
  ['1.0~rc.1-1', '1.0-1'],
  ['1.0-1', '1.0-post1-1'],
  ['1.1.1v-1', '1.1.1w-1'],
  ['1.0-debian12u1', '1.0-debian12u2'],
])('%s is older than %s in every format', (added, published) => {
  expect(isOlderEverywhere(added, published)).toBe(true);
});

test.each([
  ['1.0~rc2-1', '1.0~rc.1-1'],
  ['1.0~a3-1', '1.0~alpha2-1'],
  ['2024-02-01-1', '2024.01.31-1'],
  ['1.02-r1', '1.1-r1'],
  ['3.3+git5.9323ede-1.el9', '3.3w-1.el9'],
  ['2.0-1', '1:1.0-1'],
  ['1.0-1', '1:1.0-1'],
  ['1.0-1.1', '1.0-debian12u1'],
  ['1.0-1', '1.0rc1-1'],
  ['1.0-post2-1', '1.0.post1-1'],
  ['1.0.1-1.el9', '1.0+20240131-1.el9'],
  ['1.2.1-1', '1.2.5.g9323ede-1'],
  ['1.2.4-1', '1.2.4.0.20240131120000.abcdef123456-1'],
])('%s follows %s, which outranks it', (added, published) => {
  expect(isOlderEverywhere(added, published)).toBe(false);
});
