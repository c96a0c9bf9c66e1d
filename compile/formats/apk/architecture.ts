import { formatPlatform, type Platform } from '../../../llb/index.ts';
import { fail } from '../../../spec/index.ts';

const ARCHITECTURES: Readonly<Record<string, string>> = {
  amd64: 'x86_64',
  arm64: 'aarch64',
  'arm/v7': 'armv7',
  'arm/v6': 'armhf',
  386: 'x86',
  loong64: 'loongarch64',
  ppc64le: 'ppc64le',
  riscv64: 'riscv64',
  s390x: 's390x',
};

export function apkArchitecture(platform: Platform): string {
  const { architecture, variant } = platform;
  return (
    ARCHITECTURES[architecture === 'arm' ? `arm/${variant}` : architecture] ??
    fail(`Alpine has no architecture for ${formatPlatform(platform)}: change --platform`)
  );
}
