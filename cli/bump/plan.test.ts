import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { parseDocument } from '../../spec/index.ts';
import { bumped } from './plan.ts';

const hashOf = (text: string) => createHash('sha256').update(text).digest('hex');
const idOf = (tag: string) => hashOf(tag).slice(0, 40);

const bump = (text: string, version = '1.3', args = {}) =>
  bumped(`name: ab\n${text}`, version, args, {
    open: async (now) => parseDocument('r.yml', Buffer.from(now)),
    fetch: async (remotes) => remotes.map(({ git, http }) => (git ? idOf(git.commit) : `sha256:${hashOf(http.url)}`)),
    tags: async () => new Map(['v1.2', 'v1.3'].map((tag) => [tag, idOf(tag)])),
  });

const download = (path: string, written = path) =>
  `{http: {url: "https://h.org/${written}", digest: "sha256:${hashOf(`https://h.org/${path}`)}"}}`;

test.each<[string, (version: string) => string]>([
  ['a version that is written out', (v) => `version: ${v} # new\nsources: {a: ${download(`${v}/a-${v}.tgz`)}}\n`],
  ['an argument', (v) => `args: {V: '${v}'}\nversion: \${V}\nsources: {a: ${download(`a-${v}`, 'a-${V}')}}\n`],
  ['underscores', (v) => `version: ${v}\nsources: {a: ${download(`a-${v.replace('.', '_')}`)}}\n`],
  ['an anchor', (v) => `x-v: &v "${v}"\nversion: *v\nsources: {a: ${download(`a-${v}`)}}\n`],
  ['line ends of Windows', (v) => `version: "${v}"\r\nsources:\r\n  a: ${download(`a-${v}`)}\r\n`],
  [
    'a tag',
    (v) => `version: ${v}\nsources: {a: {git: {url: "https://h.org/a", commit: v${v}, checksum: ${idOf(`v${v}`)}}}}\n`,
  ],
  ['a bare commit', (v) => `version: ${v}\nsources: {a: {git: {url: "https://h.org/a", commit: ${idOf(`v${v}`)}}}}\n`],
  ['a second source', (v) => `version: ${v}\nsources:\n  a: ${download(`a-${v}`)}\n  b: ${download('b-11.2-1.2.3')}\n`],
  [
    "a flavor's source",
    (v) =>
      `version: ${v}\nsources: {a: ${download(`a-${v}`)}}\nflavors:\n  big:\n    sources: {b: ${download(`b-${v}`)}}\n`,
  ],
])('%s follows, and every other byte stays', async (_, recipeAt) => {
  expect((await bump(recipeAt('1.2'))).text).toBe(`name: ab\n${recipeAt('1.3')}`);
});

test('the revision starts again, and a line that still has the old version is shown', async () => {
  const { text, lines } = await bump('version: 1.2\nrevision: 4\nbuild: {steps: [{command: cd ab-1.2}]}\n');
  expect(text).toContain('revision: 1\n');
  expect(lines.at(-1)).toMatch(/^r.yml:4 still says 1.2/);
});

test('the folder of a series follows too', async () => {
  const recipeAt = (series: string) =>
    `args: {V: ${series}.1}\nversion: \${V}\nsources: {a: ${download(`${series}/a-${series}.1`, `${series}/a-\${V}`)}}`;
  const { text, lines } = await bump(recipeAt('2.74'), '2.76.1');
  expect(text).toBe(`name: ab\n${recipeAt('2.76')}`);
  expect(lines).toContain('url: https://h.org/2.74/a-2.74.1 → https://h.org/2.76/a-2.76.1');
});

test('"digests" gets an entry, and a flavor keeps a version of its own', async () => {
  const source = `    http:\n      url: https://h.org/a-\${V}\n      digests:\n        "1.2": sha256:${hashOf('')} # old\n`;
  const { text } = await bump(
    `args: {V: "1.2"}\nflavors: {lts: {args: {V: "1.0"}}}\nversion: \${V}\nsources:\n  a:\n${source}`,
  );
  expect(text).toContain(`${source}        "1.3": sha256:${hashOf('https://h.org/a-1.3')}\n`);
});

test.each([
  [`version: 1.2\nsources: {a: ${download('a-102')}}`, '1.3', {}, 'no source would change'],
  [`version: 1.2\nsources: {a: {git: {url: "https://h.org/a", commit: ${idOf('v1.2')}}}}`, '2', {}, 'has no tag v2'],
  ['args: {A: "1", B: "2"}\nversion: ${A}.${B}', '1.3', {}, 'stands neither here nor'],
  ['args: {V: "1.2"}\nversion: ${V}', '1.3', { V: '1.2' }, 'a build argument overrides'],
])('%s is refused', (text, version, args, message) => expect(bump(text, version, args)).rejects.toThrow(message));
