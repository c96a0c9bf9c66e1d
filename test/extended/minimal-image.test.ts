import { readdir, readlink } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { onWorker } from '../harness/formats.ts';
import { docker, metadata, project } from '../harness/index.ts';
import { shell } from '../harness/jobs.ts';

const target = 'bookworm/container';
const script = (text: string) => `{inline: {file: {permissions: 0755, contents: ${JSON.stringify(`${text}\n`)}}}}`;

test('a minimal image keeps what scripts made, and what Debian takes for granted', async () => {
  const { out, log } = await docker.build(
    await project({
      'recipe.yml': `${metadata}sources: {run: ${script('#!/bin/sh\necho runs')}}
dependencies: {runtime: [original-awk, libgpg-error-l10n, libtinfo6]}
artifacts: {users: [name: worker], binaries: {run: }}
scripts:
  postinstall: |
    install -d -o worker /var/log/worker /var/cache/worker /run/worker
    : >/var/log/worker/empty; echo written >/var/log/worker/full
    echo text >/etc/cron.d/worker; ln -s /usr/bin/run /etc/security/run
image: {entrypoint: run, user: worker, env: [TZ=Europe/Berlin]}
tests:
  - name: has it
    steps: [{command: "awk 'BEGIN { print 42 }'", stdout: {equals: "42\\n"}}, {command: run}]
    files:
      /var/cache/worker: {is_dir: true}
      /run/worker: {is_dir: true}
      /var/lock: {is_dir: true}
      /usr/share/zoneinfo/Europe/Berlin:
      /etc/cron.d/worker: {equals: "text\\n"}
      /etc/security/run:
      /usr/share/locale/de/LC_MESSAGES/libgpg-error.mo:
      /usr/lib/locale/C.utf8/LC_CTYPE:
      /lib/terminfo/x/xterm:
      /etc/ssl/certs/ca-certificates.crt: {contains: [BEGIN CERTIFICATE]}
      /usr/bin/dpkg: {not_exist: true}
      /usr/bin/passwd: {not_exist: true}
      /usr/bin/tar: {not_exist: true}
      /usr/bin/perl: {not_exist: true}
      /etc/systemd: {not_exist: true}
      /usr/share/lintian: {not_exist: true}
`,
    }),
    { target },
  );
  expect(await readlink(`${out}/etc/alternatives/awk`)).toBe('/usr/bin/original-awk');
  expect(await readdir(`${out}/var/log`, { recursive: true })).toEqual(['worker', 'worker/empty']);
  expect(log).not.toContain('WARN');
});

test.each([
  ['entrypoint: absent', 'absent is in no folder of PATH'],
  ['cmd: /etc/passwd', '/etc/passwd is not executable'],
  ['entrypoint: lost', 'frob, the interpreter of /usr/bin/lost, is in no folder of PATH'],
  ['entrypoint: linked', 'libdb-5.3.so, which /usr/bin/linked needs, is missing'],
  ['entrypoint: foreign', '/lib/ld-other.so, the loader of /usr/bin/foreign, is missing'],
  ['entrypoint: sh, user: nemo', '/etc/passwd has no nemo'],
  ['entrypoint: env A=1 absent', 'absent is in no folder of PATH'],
  ['entrypoint: joined', 'sh -e, the interpreter of /usr/bin/joined, is in no folder of PATH'],
  ['entrypoint: private, user: nobody', 'private is not executable for nobody'],
  ['entrypoint: private', undefined],
  ['entrypoint: env PATH=/opt sleep 1', 'sleep is in no folder of PATH'],
  ['entrypoint: /bin/sleep 1, user: "7:nogroup"', undefined],
])('an image with %s is refused if %s', async (image, obstacle) => {
  const files = await project({
    'recipe.yml': `${metadata}sources: {lost: ${script('#!/usr/bin/env frob')}, joined: ${script('#!/usr/bin/env sh -e')}}
build:
  steps:
    - command: |
        echo 'int main() {}' >a.c; cc -shared -o libown.so a.c
        cc -o foreign a.c -Wl,--dynamic-linker=/lib/ld-other.so
        cc -o private a.c -Wl,--no-as-needed,-rpath,'$ORIGIN/../libexec' -L. -lown
        cc -o linked a.c -Wl,--no-as-needed -l:libdb-5.3.so
artifacts:
  binaries: {lost: , joined: , foreign: , private: {permissions: 0744}, linked: }
  libexec: {libown.so: }
  installed: {/usr/bin/linked: {auto_requires: false}}
allow: [missing-interpreter, foreign-program]
image: {${image}}
`,
  });
  const { ok, log } = await docker.tryBuild(files, { target });
  expect(ok, log).toBe(obstacle === undefined);
  expect(/recipe.yml:\d+: the image cannot start: (.*): correct/.exec(log)?.[1]).toBe(obstacle);
});

test("a static program's image has its account, and no set-id file unless the recipe lists the account tools", async () => {
  const recipe = `${metadata}sources: {a.c: {inline: {file: {contents: "int main(void) { return 0; }"}}}}
build: {steps: [command: cc -static -o served a.c]}
artifacts: {binaries: {served: }, users: [name: served]}
image: {entrypoint: served}\n`;
  const found = async (more: string) => {
    const { out } = await docker.build(
      await project({ 'recipe.yml': recipe + more }),
      await onWorker('bookworm', 'container'),
    );
    return shell('grep -o ^served: etc/passwd; find . -type f -perm /6000; find . -name useradd', out);
  };
  expect(await found('')).toBe('served:\n');
  expect(await found('dependencies: {runtime: [passwd]}')).toMatch(/bin\/passwd$.*sbin\/useradd$/ms);
});
