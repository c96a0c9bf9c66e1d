import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { installation, runCommand } from '../harness/command.ts';
import { judge, onWorker, redHatImage, rpm, workerImage } from '../harness/formats.ts';
import { dockerImage } from '../harness/images.ts';
import { docker, project } from '../harness/index.ts';

/** Every image gets tzdata, which here brings the programs that the recipe's test calls and the stand-in lacks. */
const names = `%global __spec_install_post %{nil}
Name: tzdata\nVersion: 2\nRelease: 1\nSummary: a\nLicense: MIT\nAutoReq: no\n%description
%package -n names\nSummary: a\nProvides: pkgconfig pkgconfig(zlib)\n%description -n names\n%files -n names
%install\ninstall -D -t %{buildroot}/usr/bin /usr/bin/timeout\nln -s sh %{buildroot}/usr/bin/bash\n%files\n/usr/bin/*\n`;

test('the recipe of init builds an rpm unedited, with the dependencies under their rpm names', async () => {
  const worker = await redHatImage(
    await dockerImage(
      'zlib',
      `FROM ${await workerImage()}
      RUN apt-get update && apt-get install -y --no-install-recommends pkg-config zlib1g-dev
      RUN --mount=target=/in rpmbuild -bb --quiet --define '_rpmdir /srv/distro' /in/names.spec \\
        && rm -r /srv/distro/repodata && createrepo_c --quiet /srv/distro`,
      { 'names.spec': names },
    ),
  );
  const files = await project({
    VERSION: '1.2\n',
    'frob.c': '#include <stdio.h>\n#include <zlib.h>\nint main(void) { puts("--version: zlib " ZLIB_VERSION); }\n',
    Makefile:
      'CFLAGS += $(shell pkg-config --cflags zlib)\nfrob: frob.c\ninstall:\n\tinstall -D frob $(DESTDIR)$(PREFIX)/bin/frob\n',
  });
  const { status, stderr } = await runCommand(await installation(), ['init'], { cwd: files.dir });
  expect(status, stderr).toBe(0);
  await files.write({ 'recipe.yml': await readFile(`${files.dir}/recipe.yml`, 'utf8') });

  const contexts = { 'tinsmith-almalinux9-worker': `docker-image://${worker}` };
  const built = await docker.build(files, await onWorker('almalinux9', 'rpm', { contexts }));
  const seen = await judge(rpm, { built }, 'add /built; part run; frob; part needs; rpm -qpR /built/SRPMS/*');
  expect(seen.run).toMatch(/zlib 1\./);
  expect(seen.needs).toContain('pkgconfig(zlib)');
  expect(seen.needs).not.toContain('zlib1g-dev');
});
