import { posix } from 'node:path';
import { copy, file, formatPlatform, type Platform, scratch } from '../../../llb/index.ts';
import { blameAsync, fail, type Location, locate } from '../../../spec/index.ts';
import { disposable } from '../../exec/mounts.ts';
import { known } from '../../exec/process.ts';
import { produce, program } from '../../exec/program.ts';
import { configure } from '../../images/configure.ts';
import { refuseSecretArguments } from '../../images/secret-arguments.ts';
import { workerOutput } from '../../images/worker.ts';
import type { Build } from '../../model/build.ts';
import type { Output, Plan } from '../../model/output.ts';
import { OUT_DIR } from '../../model/paths.ts';
import { sign, signerOf } from '../../signing/sign.ts';
import { toolbox } from '../../workers/worker.ts';
import { buildPrograms, type Programs } from './programs.ts';
import { windowsSignatures } from './signatures.ts';
import zipScript from './zip.sh';

const DEFAULT_BASE = 'mcr.microsoft.com/windows/nanoserver:1809';
const PROGRAM_FOLDER = '/Windows/System32/';

export const windowsOutputs: Readonly<Record<string, Output>> = {
  zip: { description: 'The programs as a .zip', plan: zip },
  container: { description: 'The programs on each Windows base image', isImage: true, plan: images },
  worker: {
    ...workerOutput,
    plan: async (build) => {
      const platform = build.options.buildPlatform;
      return { ...(await workerOutput.plan({ ...build, platform })), platform };
    },
  },
};

async function zip(build: Build): Promise<Plan> {
  const { native, pkg, files } = await buildPrograms(build);
  const name = `${pkg.name}_${pkg.version}-${pkg.revision}_${build.platform.architecture}.zip`;
  const { state: tools } = await toolbox(native);
  const archive = produce(native, tools, program('zip.sh', zipScript), ['/files', `${OUT_DIR}/${name}`], {
    name: `pack ${pkg.name} as zip`,
    env: { SOURCE_DATE_EPOCH: String(pkg.time) },
    mounts: { '/files': disposable(files) },
  });
  return {
    state: (await signerOf(native))?.gpg ? (await sign(native, windowsSignatures, archive, scratch)).binary : archive,
    platform: build.platform,
  };
}

/** One image for each base, as Windows runs only the one that matches its own version. */
async function images(build: Build): Promise<Plan> {
  const { image = {}, dependencies } = build.recipe;
  if (Object.keys(dependencies?.runtime ?? {}).length > 0) {
    fail(
      'a Windows image has no package manager: move "runtime" under the Linux targets',
      locate(dependencies, 'runtime'),
    );
  }
  const programs = await buildPrograms(build);
  const listed = (image.bases ?? []).map((base) => onBase(build, programs, base.rootfs.image?.ref ?? '', locate(base)));
  const [first, ...others] = await Promise.all([
    listed.shift() ?? onBase(build, programs, image.base || DEFAULT_BASE, locate(image, 'base')),
    ...listed,
  ]);
  const ids = [first, ...others].map(({ platform }) => formatPlatform(platform));
  const twin = ids.find((id, index) => ids.indexOf(id) < index);
  if (twin) fail(`two bases are both for ${twin}: keep one`, locate(image, 'bases'));
  return { ...first, others };
}

async function onBase(
  build: Build,
  { files }: Programs,
  ref: string,
  at: Location | undefined,
): Promise<Plan & { platform: Platform }> {
  const base = await blameAsync(at, () => build.host.image(ref, build.platform));
  if (base.config && base.config.os !== 'windows')
    fail(`${ref} is an image for ${base.config.os}: choose one for Windows`, at);
  const installed = file(base.state, [copy(files, '/', PROGRAM_FOLDER, { contentsOnly: true })], {
    name: 'install the programs',
  });
  // Copies stand in for links, which a layer made on Linux cannot hold for Windows.
  const links = build.recipe.image?.post?.symlinks ?? {};
  const owned = Object.values(links).find(({ user, group }) => user || group);
  if (owned) fail('a link in a Windows image has no owner: remove "user" and "group"', locate(owned));
  const copies = Object.entries(links).flatMap(([target, link]) =>
    (link.paths ?? [link.path ?? '']).map((path) => copy(installed, posix.resolve('/', target), path)),
  );
  const config = configure(build, base.config);
  refuseSecretArguments(build, config, build.recipe.image);
  return {
    state: file(installed, copies, { name: 'copy what would be links', locations: known([locate(links)]) }),
    config,
    platform: { ...build.platform, osVersion: base.config?.['os.version'] ?? '' },
  };
}
