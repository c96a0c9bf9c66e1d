import { expect, test } from 'vitest';
import { offlineHost } from '../../cli/inspect-host.ts';
import { marshal } from '../../llb/index.ts';
import { parseDocument } from '../../spec/index.ts';
import { compile, warningLog } from '../index.ts';

const platform = { os: 'linux', architecture: 'amd64' };
const RECIPE = `{name: foo, version: "1", description: Foo, license: MIT, packager: A <a@example.org>,
  sources: {src: {context: {}, generate: [{gomod: {}}]}}, dependencies: {build: [golang], runtime: [less]},
  build: {steps: [{name: compile, command: make}], env: {A: b}}, artifacts: {binaries: {src/foo}}, split: [doc],
  packaging: {rpm: foo.spec}`;

/** The names of the target's vertices, as one text. */
async function graphOf(target: string, more = ''): Promise<string> {
  const document = parseDocument('recipe.yml', Buffer.from(`${RECIPE}, ${more}}`));
  const host = offlineHost({ isDryRun: true, log: warningLog(() => {}) });
  const { state } = await compile(document, target, platform, { args: {}, buildPlatform: platform }, host);
  const { ops } = marshal(state, { platform });
  return [...ops.values()].map(({ vertices }) => vertices[0]?.options.name).join('\n');
}

test.each(['almalinux9/rpm', 'sles15/container', 'fedora/repo'])(
  'beside steps, %s uses the spec file',
  async (target) => {
    const graph = await graphOf(target);
    expect(graph).toContain('build foo with rpmbuild');
    expect(graph).not.toMatch(/\] compile|gomod|Go modules/);
  },
);

test.each(['bookworm/deb', 'portable/rpm', 'alpine/apk'])('beside a spec file, %s uses the steps', async (target) => {
  const graph = await graphOf(target);
  expect(graph).toContain('] compile');
  expect(graph).not.toContain('rpmbuild');
});

test('a key that only a distro with a spec file would get is refused', () =>
  expect(graphOf('fedora/rpm', 'targets: {fedora: {section: a}}')).rejects.toThrow('"section" does nothing'));
