import { expect, test } from 'vitest';
import { deb, judge } from '../harness/formats.ts';
import { docker, metadata, project } from '../harness/index.ts';

test('a library that is cross-built for 386 installs beside its amd64 twin, and a 32-bit program runs with it', async () => {
  const sample = await project({
    'src/bits.c': 'int bits(void) { return 8 * sizeof(void *); }',
    'src/main.c': '#include <stdio.h>\nint bits(void);\nint main(void) { printf("%d\\n", bits()); }',
    'src/COPYING': 'Copyright 2026 Ada\n',
    'src/Makefile': `all:
\t$(CC) $(CFLAGS) -shared -fPIC -Wl,-soname,libbits.so.1 -o libbits.so.1 bits.c && $(CC) $(CFLAGS) -o bits main.c libbits.so.1
install:
\tinstall -D -t $(DESTDIR)$(libdir) libbits.so.1 && install -D -t $(DESTDIR)/usr/bin bits
`,
    'recipe.yml': `${metadata}sources: {src: {context: {}, path: src}}
build: {cross: true, steps: [uses: make]}
artifacts: {licenses: {src/COPYING: }}
split: [lib]
packages: {lib: {multi_arch: same}}
`,
  });
  const built = await docker.build(sample, { target: 'bookworm/deb', platform: 'linux/amd64,linux/386' });
  expect(built.log).not.toContain('WARN:');
  const online = { ...deb, flags: ['--network=host'] };
  const script = `dpkg --add-architecture i386; apt-get update >&2; cd /built
    apt-get install -y --no-install-recommends ./*/libbits1_*.deb ./linux_386/sample_*.deb >&2
    part installed; dpkg-query -W -f '\${Architecture} \${Multi-Arch} \${db:Status-Status}\\n' 'libbits1:*'; dpkg --verify libbits1:i386
    part ran; bits; dpkg -x linux_amd64/sample_*.deb /other; /other/usr/bin/bits`;
  expect(await judge(online, { built }, script)).toEqual({
    installed: 'amd64 same installed\ni386 same installed',
    ran: '32\n64',
  });
});
