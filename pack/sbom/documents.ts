/** The two kinds of SBOM: of a recipe's packages, and of an image. */
import {
  type Component,
  type Inventory,
  type Subject,
  type SystemPackage,
  systemComponent,
  withLicenses,
} from './component.ts';
import { analyzed, type HashedFile, type Id, Spdx } from './spdx.ts';

export interface ImageJob {
  readonly kind: 'image';
  readonly subject: Subject;
  readonly base: Component | undefined;
}

export interface PackagesJob {
  readonly kind: 'packages';
  readonly subject: Subject;
  readonly type: SystemPackage['type'];
  /** Of the package URLs, where the packages are not for the system that built them. */
  readonly vendor: string;
  readonly sources: readonly SourceEntry[];
  /** The name of each folder that a generator filled, and where it is mounted. */
  readonly generated: readonly (readonly [name: string, path: string])[];
}

export interface SourceEntry extends Component {
  /** Where its files are mounted, if nothing but they identify it. */
  readonly path?: string | undefined;
  /** The list of `appliedPatches`. */
  readonly patches?: string | undefined;
}

/** What the runner found for a `PackagesJob`. */
export interface Findings {
  readonly binaries: readonly Binary[];
  /** In the order of the job's. */
  readonly sources: readonly {
    readonly files: readonly HashedFile[] | undefined;
    readonly patches: readonly HashedFile[];
  }[];
  readonly modules: readonly Component[];
  readonly environment: Inventory;
}

export interface Binary extends Pick<SystemPackage, 'name' | 'version' | 'architecture'> {
  readonly file: HashedFile;
  readonly files: readonly HashedFile[];
  /** Those that its files are, or are compiled from. */
  readonly modules: readonly Component[];
}

/** trivy's names, where they are not those of os-release. */
const SYSTEMS: Readonly<Record<string, string>> = {
  almalinux: 'alma',
  amzn: 'amazon',
  mariner: 'cbl-mariner',
  ol: 'oracle',
  rhel: 'redhat',
};

export function imageDocument({ subject, base }: ImageJob, inventory: Inventory): Iterable<string> {
  const spdx = new Spdx(subject);
  const image = spdx.addPackage(subject, { ...about(subject), primaryPackagePurpose: 'CONTAINER' }, 'ContainerImage');
  spdx.describe(image);
  if (base) spdx.relate(image, 'DESCENDANT_OF', spdx.addPackage(base, { primaryPackagePurpose: 'CONTAINER' }));
  for (const id of addSystem(spdx, inventory)) spdx.relate(image, 'CONTAINS', id);
  for (const one of inventory.modules) addModule(spdx, image, one);
  return spdx.print();
}

export function packagesDocument(
  job: PackagesJob,
  { binaries, sources, modules, environment }: Findings,
): Iterable<string> {
  const { subject, type, vendor } = job;
  const spdx = new Spdx(subject);
  const system =
    environment.packages.some((one) => one.type === type) && vendor !== 'portable' ? environment.system : undefined;
  const made = binaries.map(({ file, files, modules: inside, ...identity }) => {
    const component = systemComponent({ ...identity, type, license: subject.license }, system, system?.id ?? vendor);
    const id = spdx.addPackage(
      { ...component, hashes: { SHA1: file.sha1, SHA256: file.sha256 } },
      { ...about(subject), ...analyzed(files), packageFileName: file.path, primaryPackagePurpose: 'INSTALL' },
    );
    spdx.describe(id);
    for (const one of files) spdx.relate(id, 'CONTAINS', spdx.addFile(id, one));
    for (const one of inside) addModule(spdx, id, identified(one, modules));
    return id;
  });

  for (const [index, { path: _path, patches: _list, ...source }] of job.sources.entries()) {
    const { files, patches = [] } = sources[index] ?? {};
    const id = spdx.addPackage(source, { ...(files && analyzed(files)), primaryPackagePurpose: 'SOURCE' });
    for (const patch of patches) spdx.relate(spdx.addFile(id, patch), 'PATCH_APPLIED', id);
    for (const one of made) spdx.relate(one, 'GENERATED_FROM', id);
  }
  const downloaded = withLicenses(
    modules,
    binaries.flatMap((one) => one.modules),
  );
  for (const id of [...downloaded.map((one) => spdx.addPackage(one)), ...addSystem(spdx, environment)])
    for (const one of made) spdx.relate(id, 'BUILD_DEPENDENCY_OF', one);
  return spdx.print();
}

/** SPDX has no type of relationship for what may be contained. */
function addModule(spdx: Spdx, holder: Id, module: Component): void {
  const id = spdx.addPackage(module);
  if (module.isUncertain) spdx.relate(holder, 'OTHER', id, 'may contain: the build left no record of what went in');
  else spdx.relate(holder, 'CONTAINS', id);
}

/** A file that does not say what it is has the name under which a generator downloaded the same bytes. */
function identified(module: Component, downloaded: readonly Component[]): Component {
  const hash = module.purl ? undefined : module.hashes?.SHA256;
  const same = hash && downloaded.find(({ hashes }) => hashes?.SHA256 === hash);
  return same ? { ...module, name: same.name, version: same.version, purl: same.purl } : module;
}

/** The operating system, which contains its packages; or those alone, where it does not say what it is. */
function addSystem(spdx: Spdx, { system, packages }: Inventory): Id[] {
  const ids = packages.map((one) => spdx.addPackage(systemComponent(one, system)));
  if (!system) return ids;
  const component = { name: SYSTEMS[system.id] ?? system.id, version: system.version };
  const id = spdx.addPackage(component, { primaryPackagePurpose: 'OPERATING_SYSTEM' }, 'OperatingSystem');
  for (const one of ids) spdx.relate(id, 'CONTAINS', one);
  return [id];
}

function about({ supplier, website, summary }: Subject): Record<string, string | undefined> {
  return {
    supplier,
    summary,
    homepage: website && /^https?:\/\/[\w-]+(\.[\w-]+)+\S*$/.test(website) ? website : undefined,
  };
}
