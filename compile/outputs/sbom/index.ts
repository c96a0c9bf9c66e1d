/** What `package_config.sbom` adds to an output. */
import { copy, file, type State, scratch } from '../../../llb/index.ts';
import { sbomRequest } from '../../../spec/index.ts';
import { prebuiltIn } from '../../images/packages.ts';
import type { Build, Compilation } from '../../model/build.ts';
import type { Attestation, Plan } from '../../model/output.ts';
import { type BuiltPackage, describePackage } from '../../packages/build-package.ts';
import type { Format } from '../../packages/format.ts';
import { gather } from '../../packages/gather.ts';
import { sign } from '../../signing/sign.ts';
import { installedBy } from '../../variants/install.ts';
import { resolveVariant } from '../../variants/resolve.ts';
import { imageSbom, packagesSbom, type Sbom } from './graph.ts';

/** The SBOMs of those among the packages, which are as they are shipped. The build's key signs them too. */
export async function signedSboms(
  build: Build,
  format: Format,
  finished: State,
  built: readonly BuiltPackage[],
): Promise<State> {
  const sboms = await Promise.all(built.map((one) => packagesSbom(one, format, finished)));
  if (sboms.length === 0) return scratch;
  return (await sign(build, format.signatures, scratch, gather(sboms.map(({ state }) => state)))).source;
}

/** The documents alone. */
export function documentsOf(sboms: readonly Sbom[]): State {
  return file(
    scratch,
    sboms.map(({ state, file: name }) => copy(state, name, name)),
    { name: '[internal] gather the SBOMs' },
  );
}

export function containerSbom(build: Build, image: State): Promise<Sbom> {
  const { name = 'image', image: { base, bases } = {} } = build.recipe;
  return imageSbom(build, image, name, base || bases?.[0]?.rootfs.image?.ref);
}

/** Those of a container. Without a format, it has none of the recipe's packages. */
export async function containerAttestations(build: Build, image: State, format?: Format): Promise<Attestation[]> {
  if (!sbomRequest(build.recipe)) return [];
  return attestationsOf(await containerSbom(build, image), build, format);
}

export async function attestedVariant(build: Compilation, name: string, plan: Plan): Promise<Plan> {
  if (!sbomRequest(build.recipe)) return plan;
  const variant = resolveVariant(build.recipe, name, build.options.args);
  const installed = installedBy(build, variant);
  const image = await imageSbom(build, plan.state, name, variant.base);
  return { ...plan, attestations: await attestationsOf(image, installed, installed?.distro.format) };
}

/** The image's SBOM, and that of the packages which it got. Nothing is known of how prebuilt ones were made. */
async function attestationsOf(image: Sbom, build?: Build, format?: Format): Promise<Attestation[]> {
  const sboms = [image];
  if (build && format && !(await prebuiltIn(build))) {
    const built = await describePackage(build, format);
    const { binary } = await sign(build, format.signatures, built.binary.files, scratch);
    sboms.push(await packagesSbom(built, format, binary));
  }
  // With one of this type, the engine starts no scanner for `--sbom`.
  const about = { predicateType: 'https://spdx.dev/Document', metadata: { reason: 'sbom' } };
  return sboms.map(({ state, file: path }) => ({ ...about, state, path: `/${path}` }));
}
