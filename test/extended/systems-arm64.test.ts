import { test } from 'vitest';
import { foreignDebianImage } from '../../cli/images/debian.ts';
import { provideImage } from '../../cli/images/provide.ts';
import { dockerDaemon } from '../harness/daemons.ts';
import { arm64Base, docker, project } from '../harness/index.ts';
import { bootReport, qemuImage, reportingRecipe } from '../harness/systems.ts';

test('an arm64 disk passes a test that boots, and boots with UEFI', { timeout: 30 * 60_000 }, async () => {
  const bookworm = await arm64Base();
  const trixie = await foreignDebianImage('trixie', { os: 'linux', architecture: 'arm64' }, ['--network=host']);
  await provideImage(await dockerDaemon.builder(), trixie);
  const more = `    # It would stop the test's machine, which boots no further than multi-user.target.
    - command: systemctl disable report && systemctl add-wants graphical.target report
tests: [{boot: true, steps: [{command: uname -m, stdout: {equals: "aarch64\\n"}}]}]\nnoarch: true`;
  const sample = await project({ 'recipe.yml': reportingRecipe(more, 'openssh-server, linux-image-cloud-arm64') });
  const contexts = {
    'linux/arm64/debian:bookworm': `docker-image://${bookworm}`,
    'linux/arm64/debian:trixie': `docker-image://${trixie.reference}`,
  };
  const { out } = await docker.build(sample, { target: 'bookworm/disk', platform: 'linux/arm64', contexts });
  const script = `boot qemu-system-aarch64 -machine virt -cpu cortex-a72 -bios /usr/share/qemu-efi-aarch64/QEMU_EFI.fd \\
    -drive file=$(echo *.raw),format=raw,if=virtio,snapshot=on -netdev user,id=net -device virtio-net-pci,netdev=net,romfile=`;
  await bootReport(out, script, await qemuImage('qemu-system-arm qemu-efi-aarch64'));
});
