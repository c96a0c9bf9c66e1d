import type { Format, PackageManager } from '../model/package-manager.ts';
import { imageOutputs, type Output, packageOutput, sourceOutput } from '../outputs/packages.ts';
import { aptRepository, dnfRepository, type RepositoryFormat } from '../outputs/repository/local-repository.ts';
import { sysextOutputs } from '../outputs/sysext/index.ts';
import { apt } from './deb/apt.ts';
import { deb } from './deb/format.ts';
import { portable, testedOnDebian } from './portable/index.ts';
import { rpmDebugOutputs } from './rpm/debug.ts';
import type { Distro } from './rpm/distros.ts';
import { dnf } from './rpm/dnf.ts';
import { rpm } from './rpm/format.ts';
import { tar } from './tar/index.ts';
import { windowsOutputs } from './windows/index.ts';
import { windowsManager } from './windows/manager.ts';

interface Family {
  readonly manager: PackageManager;
  /** What a variant's `install` installs. Absent where the family has no image. */
  readonly format?: Format;
  /** By the part of the target that follows the distro. */
  readonly outputs: Readonly<Record<string, Output>>;
  /** What its `repo` output is, if it has one. */
  readonly repository?: RepositoryFormat;
}

// An rpm distro has one kind of image.
const { 'testing/container': _, ...rpmImageOutputs } = imageOutputs(rpm);

/** Which package manager and which outputs each kind of distro has. To add a format, add its outputs here. */
export const families: Readonly<Record<Distro['family'], Family>> = {
  deb: {
    manager: apt,
    repository: aptRepository,
    format: deb,
    outputs: {
      deb: packageOutput(deb, 'The .deb, its debug symbols and its source package'),
      dsc: sourceOutput(deb, 'The source package'),
      ...imageOutputs(deb),
      ...sysextOutputs(deb),
    },
  },
  rpm: {
    manager: dnf,
    repository: dnfRepository,
    format: rpm,
    outputs: {
      rpm: packageOutput(rpm, 'The .rpm and its source package'),
      ...rpmImageOutputs,
      ...sysextOutputs(rpm),
      ...rpmDebugOutputs,
    },
  },
  windows: { manager: windowsManager, outputs: windowsOutputs },
  portable: {
    manager: portable,
    outputs: {
      rpm: packageOutput(testedOnDebian(rpm), 'One .rpm for every rpm distro, and its source package'),
      tar: packageOutput(testedOnDebian(tar), 'The files as a .tar.gz, to unpack at /'),
    },
  },
};
