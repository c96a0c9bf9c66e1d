import { expect, test } from 'vitest';
import { privateInExtension } from './private-files.ts';

function findingFor(attributes: string, more = {}, others: string[] = []): string {
  const [mode, user, group] = attributes.split(/[ :]/);
  const entry = { path: '/etc/app/key', kind: 'file', mode: Number.parseInt(mode, 8), user, group, ...more };
  const around = { list: others.map((path) => ({ path })) };
  if (!privateInExtension.finds(entry, around)) return 'none';
  return privateInExtension.onlyWarns?.(entry, around) ? 'warning' : 'error';
}

test('an extension cannot hold what an account may read only as its owner', () => {
  for (const one of ['640 root:app', '600 app:root']) expect(findingFor(one), one).toBe('error');
  for (const one of ['644 app:app', '600 root:app', '640 root:root']) expect(findingFor(one), one).toBe('none');
  expect(findingFor('750 root:app', { path: '/etc/app', kind: 'folder' })).toBe('error');
  expect(findingFor('750 app:app', { path: '/var/lib/app', kind: 'folder' })).toBe('none');
});

test("the package's own tmpfiles.d may set an owner in /etc, and nowhere else", () => {
  const declared = ['/usr/lib/tmpfiles.d/app.conf'];
  expect(findingFor('640 root:app', {}, declared)).toBe('warning');
  expect(findingFor('640 root:app', { path: '/opt/key' }, declared)).toBe('error');
});
