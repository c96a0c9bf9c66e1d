import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { lines } from '../../exec/shell.ts';
import templateAwk from './template.awk';
import { enclosed, ifPart, part, withoutParts } from './template.ts';

const pkg = { name: 'foo' };
const optional = enclosed('start', lines(enclosed('if', part(pkg, 'a'), 'fi'), ifPart(pkg, ['b'], 'with b')));
const template = lines('always', optional);

function filled(parts) {
  const folder = mkdtempSync(join(tmpdir(), 'parts-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(parts)) writeFileSync(join(folder, `foo.${name}`), text);
  return execFileSync('awk', [templateAwk], {
    input: template,
    env: { ...process.env, parts: folder },
    encoding: 'utf8',
  });
}

test.each([
  [{}, 'always\n'],
  [{ a: '#>>\n' }, 'always\nstart\nif\n#>>\nfi\n'],
  [{ b: '' }, 'always\nstart\nwith b\n'],
])('the parts %j give %j', (parts, text) => expect(filled(parts)).toBe(text));

test('without a build, a template is what it would be without parts', () => {
  expect(`${withoutParts(template)}\n`).toBe(filled({}));
});
