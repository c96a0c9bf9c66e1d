// What differs on the rpm distros from Debian, which stands in for them.
import { randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { judge, onWorker, redHatImage, rpm, vendorRepository } from '../harness/formats.ts';
import { dockerImage } from '../harness/images.ts';
import { docker, expectFailure, filesIn, metadata, project, scratchFolder, uncached } from '../harness/index.ts';

const changed = async (name: string, command: string, output: string, more = {}) => {
  const image = await dockerImage(name, `FROM ${await redHatImage()}\nRUN ${command}`);
  return onWorker('almalinux9', output, {
    ...more,
    contexts: { 'tinsmith-almalinux9-worker': `docker-image://${image}` },
  });
};

test('a Makefile with its own CFLAGS gives a position-independent program, and its symbols', async () => {
  const files = await project({
    'greet.c': '#include <stdio.h>\nint main(void) { puts("hi"); }\n',
    Makefile: 'CFLAGS = -O2 -g\ngreet: greet.o\ninstall:\n\tinstall -D greet $(DESTDIR)/usr/bin/greet\n',
    'recipe.yml': `${metadata}sources: {src: {context: {}, excludes: [recipe.yml]}}\nbuild: {steps: [uses: make]}`,
  });
  const built = await docker.build(files, await onWorker('almalinux9', 'rpm'));
  const seen = await judge(
    rpm,
    { built },
    `add /built; part type; readelf -h /usr/bin/greet | grep -o DYN; greet
    part symbols; rpm -qlp /built/RPMS/*/sample-debuginfo-*; ${rpm.rebuild}; part again; ls /again/RPMS/*`,
  );
  expect(seen).toMatchObject({
    type: 'DYN\nhi',
    symbols: expect.stringContaining('.debug'),
    again: expect.stringContaining('debuginfo'),
  });
});

test('CMake finds the compiler at a path that the installed system has too', async () => {
  const files = await project({
    'main.c': 'int main(void) {}\n',
    'CMakeLists.txt': `cmake_minimum_required(VERSION 3.10)\nproject(sample C)\nadd_executable(sample main.c)
file(WRITE \${CMAKE_BINARY_DIR}/compiler "\${CMAKE_C_COMPILER}")
install(TARGETS sample)\ninstall(FILES \${CMAKE_BINARY_DIR}/compiler DESTINATION share/sample)\n`,
    'recipe.yml': `${metadata}sources: {src: {context: {}, excludes: [recipe.yml]}}
build: {steps: [command: "cmake -S src -B out -DCMAKE_INSTALL_PREFIX=/usr && make -C out install DESTDIR=$DESTDIR"]}`,
  });
  const withCmake = 'apt-get update && apt-get install -y --no-install-recommends cmake';
  const built = await docker.build(files, await changed('red-hat-cmake', withCmake, 'rpm'));
  const script =
    'add /built; part type; readelf -h /usr/bin/sample | grep -o DYN; part path; cat /usr/share/sample/compiler';
  expect(await judge(rpm, { built }, script)).toEqual({ type: 'DYN', path: '/usr/bin/cc' });
});

test('the builder repository serves the build, and not the image', async () => {
  const needing = async (kind: string) =>
    docker.tryBuild(
      await project({
        'recipe.yml': `${metadata}dependencies: {${kind}: [build-helper]}\nbuild: {steps: [command: rpm -q build-helper || ${kind === 'runtime'}]}`,
      }),
      await onWorker('almalinux9', 'container'),
    );
  const built = await needing('build');
  expect(built.ok, built.log).toBe(true);
  await expectFailure(await needing('runtime'), 'cannot satisfy', 'build-helper');
});

test('a key in binary form needs no gpg', async () => {
  const files = await project({
    'recipe.yml': `${metadata}dependencies:\n  runtime: [greeting]\n${await vendorRepository(rpm, 'install')}`,
  });
  const { out } = await docker.build(files, await changed('no-gpg', 'rm /usr/bin/gpg', 'container'));
  expect(await readFile(`${out}/usr/share/greeting`, 'utf8')).toBe('2.5\n');
});

test("a company's authority is trusted beside the system's, where Fedora has those", async () => {
  const folder = '/etc/pki/ca-trust/extracted/pem';
  const move = `mkdir -p ${folder} && echo system >${folder}/tls-ca-bundle.pem && rm /etc/ssl/certs/ca-certificates.crt`;
  const files = await project({
    'recipe.yml': `${metadata}build: {network_mode: sandbox, steps: [command: 'echo trusts $(cat "$SSL_CERT_FILE") # ${randomUUID()}']}`,
  });
  const { log } = await docker.build(
    files,
    await changed('fedora-bundle', move, 'rpm', { secrets: { 'ca-certificates': 'company' } }),
  );
  expect(log).toMatch(/^trusts system company$/m);
});

test('with SOURCE_DATE_EPOCH, an image has the same database twice', async () => {
  const files = await project({ 'recipe.yml': `${metadata}dependencies: {runtime: [bash]}` });
  const options = await onWorker('almalinux9', 'container', { args: { SOURCE_DATE_EPOCH: '1700000000' } });
  const database = async () =>
    filesIn(
      `${(await docker.build(files, uncached(options, '[almalinux9] install runtime dependencies'))).out}/var/lib/rpm`,
    );
  const [first, second] = [await database(), await database()];
  expect(Object.keys(first).filter((name) => first[name] !== second[name])).toEqual([]);
});

test('a system extension does not hide a link such as /usr/sbin', async () => {
  const files = await project({
    'recipe.yml': `${metadata}sources: {tool: {inline: {file: {contents: "#!/bin/sh\\n"}}}}
build: {steps: [command: 'install -D tool $DESTDIR/usr/sbin/tool']}`,
  });
  const merge = `cd /tmp && printf '%s\\n' 'Name: almalinux-release' 'Version: 10' 'Release: 1' 'Summary: a' 'License: MIT' \\
    'Provides: filesystem = 2' 'Obsoletes: filesystem' '%description' '%install' 'mkdir -p %{buildroot}/usr/bin %{buildroot}/usr/lib %{buildroot}/usr/lib64' \\
    'cd %{buildroot}; ln -s bin usr/sbin; ln -s usr/bin usr/sbin usr/lib usr/lib64 .' '%files' '/*' >a.spec \\
    && rm -r /srv/distro/repodata /srv/distro/*/filesystem-* && rpmbuild -bb --quiet --define '_rpmdir /srv/distro' a.spec && createrepo_c --quiet /srv/distro`;
  const options = await changed('merged-sbin', merge, 'sysext');
  const [image, tree] = [await docker.build(files, options), await scratchFolder()];
  const reader = await dockerImage('erofs', 'RUN apt-get update && apt-get install -y erofs-utils');
  await docker.run(reader, ['sh', '-c', 'fsck.erofs --extract=/tree /in/*.raw'], {
    mounts: { '/in': image.out, '/tree': tree },
  });
  expect(await readdir(`${tree}/usr`)).not.toContain('sbin');
  expect(await readdir(`${tree}/usr/bin`)).toEqual(['tool']);
});

test('a spec file may generate its build dependencies, in several rounds', async () => {
  const files = await project({
    'rpm/sample.spec': `Name: sample\nVersion: 1.0.0\nRelease: 1\nSummary: a\nLicense: MIT\n%description
%prep
%generate_buildrequires
echo tzdata
if rpm -q tzdata >&2; then echo build-helper; fi
%install
mkdir -p %{buildroot}/opt; rpm -q build-helper >%{buildroot}/opt/helper
%files
/opt/helper
`,
    'recipe.yml': `${metadata}packaging: {rpm: rpm/sample.spec}`,
  });
  const built = await docker.build(files, await onWorker('almalinux9', 'rpm'));
  expect((await judge(rpm, { built }, 'add /built; part helper; cat /opt/helper')).helper).toMatch(/^build-helper-1-1/);
});
