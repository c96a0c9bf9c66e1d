import fc from 'fast-check';
import jspb from 'google-protobuf';
import { describe, expect, test } from 'vitest';
import { llb as wire } from '../proto/index.ts';
import { seeded } from '../test/harness/seeded.ts';
import {
  copy,
  diff,
  file,
  git,
  http,
  image,
  local,
  MissingCapabilityError,
  marshal,
  merge,
  mkdir,
  mkfile,
  ociLayout,
  rm,
  run,
  scratch,
  unmarshal,
} from './index.ts';

const base = image('debian:bookworm');
const decode = (state, options?) => wire.Definition.decode(marshal(state, options).bytes);
const ops = (state, options?) => decode(state, options).ops.map((op) => wire.Op.decode(op));
const last = (state, options?) => ops(state, options).at(-2);

/** The fields of a message in the order of their bytes, read by a decoder that knows nothing of our declarations. */
function fields(bytes: Uint8Array): [number, Uint8Array | number][] {
  const reader = new jspb.BinaryReader(bytes);
  const found = [];
  while (reader.nextField())
    found.push([reader.getFieldNumber(), reader.isDelimited() ? reader.readBytes() : reader.readInt32()]);
  return found;
}

describe('the wire form', () => {
  test("is Go's: the oneof last, no default values, and an id of 0 written out", () => {
    const [, exec] = decode(run(base, { args: ['true'] }).root).ops;
    expect(fields(exec).map(([number]) => number)).toEqual([1, 10, 11, 2]);
    const [, root] = fields(fields(exec)[3][1]);
    expect(fields(root[1]).map(([number]) => number)).toEqual([3]);

    const [op] = decode(file(scratch, [mkfile('a', '', { owner: { user: 0 } })])).ops;
    const descend = (bytes, ...path) =>
      path.reduce((inner, wanted) => fields(inner).find(([number]) => number === wanted)[1], bytes);
    expect(descend(op, 4, 2, 5, 4, 1, 2)).toBe(0);
  });

  test('does not depend on the order in which maps were filled', () => {
    const pairs = fc.uniqueArray(fc.tuple(fc.stringMatching(/^[a-z0-9]{1,4}$/), fc.string()), {
      selector: ([key]) => key,
    });
    const graph = (entries) => {
      const mounts = Object.fromEntries(entries.map(([key]) => [`/${key}`, { type: 'bind', from: local(key) }]));
      return marshal(run(base, { args: ['true'], env: Object.fromEntries(entries), mounts }).root).bytes;
    };
    fc.assert(
      fc.property(pairs, (entries) => void expect(graph(entries)).toEqual(graph(entries.toReversed()))),
      seeded(),
    );
  });

  test('holds a shared or an equal vertex once', () => {
    let state = base;
    for (let depth = 0; depth < 50; depth++)
      state = file(state, [copy(state, '/a', '/b'), copy(image('debian:bookworm'), '/c', '/d')]);
    expect(marshal(state).ops.size).toBe(51);
  });

  test('has no limit on the length of a chain', () => {
    let state = base;
    for (let step = 0; step < 10_000; step++) state = run(state, { args: ['true'] }).root;
    const { bytes, ops } = marshal(state);
    expect(ops.size).toBe(10_001);
    expect([...marshal(unmarshal(bytes)).ops.keys()]).toEqual([...ops.keys()]);
  });

  test('keeps names, groups and source lines out of the digest', () => {
    const locations = [{ file: { name: 'recipe.yml', text: 'a\nb\n' }, line: 1, endLine: 2 }];
    const named = run(base, { args: ['true'], name: 'step', group: 'steps', ignoreCache: true, locations }).root;
    const digest = [...marshal(run(base, { args: ['true'] }).root).ops.keys()][1];
    const { metadata, sourceMap } = decode(named);
    expect(metadata[digest]).toMatchObject({
      description: { 'llb.customname': 'step' },
      group: { name: 'steps' },
      ignoreCache: true,
    });
    expect(sourceMap.files[0].filename).toBe('recipe.yml');
    expect(sourceMap.locations[digest].locations[0].ranges).toMatchObject([{ start: { line: 1 }, end: { line: 2 } }]);
  });
});

describe('operations', () => {
  test.each([
    [image('alpine'), 'docker-image://docker.io/library/alpine:latest', {}],
    [
      image('localhost:5000/a/b:1', { resolveMode: 'pull' }),
      'docker-image://localhost:5000/a/b:1',
      { 'image.resolvemode': 'pull' },
    ],
    [
      git('https://user@example.org/a.git', { ref: 'v1', subdir: 'b' }),
      'git://example.org/a.git#v1:b',
      { 'git.fullurl': 'https://user@example.org/a.git' },
    ],
    [
      git('git@example.org:a/b.git', { ref: 'main' }),
      'git://example.org/a/b.git#main',
      { 'git.mountsshsock': 'default' },
    ],
    [http('https://example.org/a', { mode: 0o755 }), 'https://example.org/a', { 'http.perm': '0755' }],
    [local('context', { exclude: ['*.o'] }), 'local://context', { 'local.excludepatterns': '["*.o"]' }],
    [ociLayout('a@sha256:0', { store: 'mine' }), 'oci-layout://a@sha256:0', { 'oci.store': 'mine' }],
  ])('source %#', (state, identifier, attributes) => {
    expect(last(state).source).toMatchObject({ identifier, attributes });
  });

  test('a process numbers its inputs and outputs by mount', () => {
    const exec = run(base, {
      args: ['true'],
      network: 'none',
      mounts: {
        '/z': { type: 'bind', from: scratch, access: 'write' },
        '/a': { type: 'bind', from: base, path: '/etc' },
        '/cache': { type: 'cache', id: 'c', sharing: 'locked' },
        '/secret': { type: 'secret', id: 's' },
        '/ssh': { type: 'ssh', id: 'default' },
        '/tmp': { type: 'tmpfs' },
      },
    });
    const { inputs, exec: encoded } = last(exec.root);
    expect(inputs).toHaveLength(1);
    expect(encoded.mounts.map(({ dest, input, output, type }) => [dest, Number(input), Number(output), type])).toEqual([
      ['/', 0, 0, 0],
      ['/a', 0, -1, 0],
      ['/cache', -1, -1, 3],
      ['/secret', -1, -1, 1],
      ['/ssh', -1, -1, 2],
      ['/tmp', -1, -1, 4],
      ['/z', -1, 1, 0],
    ]);
    expect(encoded.process.env).toEqual(['SSH_AUTH_SOCK=/ssh']);
    expect(exec.mount('/z').output.index).toBe(1);
    expect(() => exec.mount('/a')).toThrow('no mount with write access');
  });

  test('each file action works on the result of the one before', () => {
    const { actions } = last(file({ ...base, dir: '/work' }, [mkdir('a'), copy(local('x'), 'b', 'a/'), rm('/c')])).file;
    expect(actions.map(({ input, secondaryInput, output }) => [input, secondaryInput, output].map(Number))).toEqual([
      [0, -1, -1],
      [2, 1, -1],
      [3, -1, 0],
    ]);
    expect(actions[1].copy).toMatchObject({ src: '/b', dest: '/work/a/' });
  });
});

test('the difference of a state to itself has two inputs, as the engine counts them', () => {
  expect([...marshal(diff(base, base)).ops.values()].at(-1).inputs).toHaveLength(2);
});

describe('an engine without a capability', () => {
  const capabilities = new Set(['source.image', 'source.local', 'source.git', 'source.git.fullurl', 'file.base']);
  const layered = merge([base, diff(base, file(base, [mkdir('/a')])), local('x')]);

  test('gets copies for a merge and a diff', () => {
    expect(ops(layered).map(({ body }) => body)).toEqual(['source', 'file', 'diff', 'source', 'merge', undefined]);
    expect(ops(layered, { capabilities }).map(({ body }) => body)).toEqual([
      'source',
      'file',
      'source',
      'file',
      undefined,
    ]);
  });

  test('is named, with the version that has it', () => {
    const checked = () => marshal(git('https://example.org/a.git', { checksum: 'abc' }), { capabilities });
    expect(checked).toThrow(MissingCapabilityError);
    expect(checked).toThrow('source.git.checksum: use BuildKit 0.22 or later');
  });
});
