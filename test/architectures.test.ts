import { expect, test } from 'vitest';
import { distroNamed } from '../compile/formats/index.ts';
import { rpmArchitecture } from '../compile/formats/rpm/architecture.ts';
import { debianArchitecture } from '../compile/model/platforms.ts';
import { parsePlatform } from '../llb/index.ts';
import { deb, judge } from './harness/formats.ts';

test.each(['amd64', 'arm64', 'linux/arm/v7', '386', 'ppc64le', 'riscv64', 's390x'])(
  'dpkg and rpm know one processor by our two names for %s, and rpm has its libraries where we put them',
  async (name) => {
    const platform = parsePlatform(name);
    const target = rpmArchitecture({ platform });
    const { cpu, cpus, libraries } = await judge(
      deb,
      {},
      `part cpu; dpkg-architecture -a${debianArchitecture(platform)} -qDEB_HOST_GNU_CPU | sed s/powerpc/ppc/
      part cpus; rpm --target ${target} --eval '%_target_cpu %_arch'
      part libraries; rpm --target ${target} --eval /usr/%_lib`,
    );
    expect(cpus.split(' ')).toContain(cpu);
    expect(distroNamed('fedora').libraryFolder(platform)).toBe(libraries);
  },
);
