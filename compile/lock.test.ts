import { expect, test } from 'vitest';
import { parsePlatform } from '../llb/index.ts';
import { parseDocument, withLock } from '../spec/index.ts';
import { lockJobs } from './lock.ts';
import { sectionName } from './locks/names.ts';

function jobs(recipe: string, sections: Record<string, string>, target: string, args = {}) {
  const text = Object.entries(sections).map(([name, one]) => `[${name}]\ntarget ${one}\n`);
  const lock = text.length > 0 ? Buffer.from(`format 1\n${text.join('')}end`) : undefined;
  const document = withLock(parseDocument('r.yml', Buffer.from(`name: ab\n${recipe}`)), lock);
  const found = lockJobs(document, target, [], { args, buildPlatform: parsePlatform('amd64') });
  return found && Object.fromEntries(found.map((job) => [sectionName(job), job.targets.join(' ')]));
}

const locked = { 'noble linux/arm64': 'noble/deb', 'noble linux/amd64 flavor=big': 'noble/dsc' };
const flavored = 'flavors: {big: {}}';

test('a first lock has the distros that the recipe names, or else the default one', () => {
  expect(jobs('', {}, 'lock')).toEqual({ 'bookworm linux/amd64': 'bookworm/deb bookworm/container bookworm/repo' });
  expect(Object.keys(jobs('targets: {noble: {}}', {}, 'lock'))).toEqual(['noble linux/amd64']);
});

test('a refresh has all that the lock has, and a named target only its own section', () => {
  expect(jobs(flavored, locked, 'lock')).toEqual(locked);
  expect(jobs(flavored, locked, 'lock/noble/deb', { TINSMITH_FLAVOR: 'big' })).toEqual({
    'noble linux/amd64 flavor=big': 'noble/dsc noble/deb',
  });
});

test('the section of a flavor that is gone is dropped', () => {
  expect(jobs('', locked, 'lock')).toEqual({ ...locked, 'noble linux/amd64 flavor=big': '' });
});

test('a variant may be called "lock"', () => expect(jobs('variants: {lock: {}}', {}, 'lock')).toBeUndefined());
