import { randomUUID } from 'node:crypto';
import { chmod, readdir, readFile } from 'node:fs/promises';
import { beforeAll, describe, expect, test } from 'vitest';
import { deb, judge, onWorker, rpm, workerImage } from '../harness/formats.ts';
import { buildkitd, docker, example, filesIn, metadata, project } from '../harness/index.ts';

let key: string;

beforeAll(async () => {
  key = (await docker.run(await workerImage(), ['gpg', '--batch', '--armor', '--export-secret-keys', 'key@'])).stdout;
});

/** `use FOLDER KEY` makes the folder the only repository beside the distro's own, with every signature checked. */
const consumers = [
  {
    ...deb,
    engine: docker,
    client: `use() {
        rm -rf /etc/apt/sources.list /etc/apt/sources.list.d/* /var/lib/apt/lists/*
        for kind in deb deb-src; do echo "$kind [signed-by=/srv/extra/$2.gpg] file:$1 ./"; done >/etc/apt/sources.list
        apt-get update --error-on=any >&2
      }
      get() { apt-get install -y "$1" >&2; }`,
    more: `cd /tmp; apt-get source --download-only libgreet >&2; gpg --verify libgreet_*.dsc
      gpg --verify /repo/Release.gpg /repo/Release`,
  },
  {
    ...rpm,
    engine: buildkitd,
    client: `use() {
        gpg --armor --export "$2@" >"/tmp/$2.asc"
        printf '[%s]\\nname=ours\\nbaseurl=file://%s\\ngpgcheck=1\\nrepo_gpgcheck=1\\nskip_if_unavailable=0\\ngpgkey=file:///tmp/%s.asc\\n' \\
          "$2" "$1" "$2" >/etc/yum.repos.d/ours.repo
        dnf --releasever=9 -y makecache >&2
      }
      get() { dnf --releasever=9 -y install "$1" >&2; }`,
    more: 'rpm --checksig /repo/SRPMS/*.rpm | grep -c "signatures OK" | grep -x 2',
  },
];

describe.each(consumers)('a $format repository', (consumer) => {
  const { distro, engine, client, more } = consumer;

  test('is installed from with its signatures checked, and an edit rebuilds only its own recipe', async () => {
    const sample = await example('repository');
    const build = async (output: string, expectsCache: boolean) =>
      engine.build(
        sample,
        await onWorker(distro, output, {
          args: { TINSMITH_OPTIONS: 'signed' },
          secrets: { 'signing-key': key },
          expectsCache,
        }),
      );
    const first = await build('repo', false);

    const source = `${sample.dir}/greeter/src/greeter.c`;
    const name = randomUUID();
    await sample.write({ 'greeter/src/greeter.c': (await readFile(source, 'utf8')).replace('world', name) });
    const repo = await build('repo', true);
    const work = repo.ran.filter((vertex) => /^(greeter|libgreet): /.test(vertex));
    expect(work).toEqual(
      expect.arrayContaining([expect.stringMatching(/^greeter: \[step 1/), 'greeter: [test] greets']),
    );
    expect(work.filter((vertex) => /^libgreet|dependencies/.test(vertex))).toEqual([]);
    const library = async ({ out }) => Object.entries(await filesIn(out)).filter(([path]) => path.includes('libgreet'));
    expect(await library(first)).not.toEqual([]);
    expect(await library(repo)).toEqual(await library(first));

    const pool = await build('repo/libraries', true);
    expect(await library(pool)).toEqual(await library(first));
    expect(Object.keys(await filesIn(pool.out)).join()).not.toContain('greeter');

    await chmod(repo.out, 0o755);
    const parts = await judge(
      consumer,
      { repo },
      `${client}
      part 'another key'; use /repo other || echo refused
      use /repo key; get greeter
      part greeting; greeter
      part more; ${more}`,
    );
    expect(parts).toMatchObject({ 'another key': 'refused', greeting: `Hello, ${name}!` });
  });
});

test("a plain recipe's repository holds its own packages", async () => {
  const { out } = await docker.build(await project({ 'recipe.yml': metadata }), await onWorker('bookworm', 'repo'));
  await chmod(out, 0o755);
  const { installed } = await judge(
    deb,
    { repo: { out } },
    `rm -f /etc/apt/sources.list.d/* && echo 'deb [trusted=yes] file:/repo ./' >/etc/apt/sources.list
    apt-get update --error-on=any >&2; apt-get install -y sample >&2
    part installed; dpkg-query --show sample`,
  );
  expect(installed).toBe('sample\t1.0.0-debian12u1');
  expect(await readdir(out)).not.toContain('InRelease');
});

test("a recipe sees its own folder, and a sibling's package outranks a newer one from elsewhere", async () => {
  const named = (name: string) => metadata.replace('sample', name);
  const sample = await project({
    'top/recipe.yml': 'repository: {recipes: [../user/recipe.yml, greeting/recipe.yml]}',
    'top/greeting/recipe.yml': named('greeting'),
    'user/recipe.yml': `${named('user')}sources: {src: {context: {}}}
dependencies:
  build: [greeting]
  extra_repos: [{config: {extra: {inline: {file: {contents: "deb [trusted=yes] file:/srv/extra/apt ./"}}}}}]
build: {steps: [{command: "echo saw $(find src -type f | sort) $(dpkg-query --show greeting) # ${randomUUID()}"}]}
`,
    'user/.dockerignore': '.dockerignore\n*.log\n!kept.log\n',
    'user/kept.log': '',
    'user/dropped.log': '',
    'user/private': '',
    '.dockerignore': '*/private',
  });
  const { log } = await docker.build(sample, await onWorker('bookworm', 'repo', { file: 'top/recipe.yml' }));
  expect(log).toContain('saw src/kept.log src/recipe.yml greeting 1.0.0-debian12u1\n');
});
