/** The modules of Node.js and the distributions of Python that a package ships as files. */
import { posix } from 'node:path';
import type { FileReader } from '../files/file-system.ts';
import type { Path } from '../files/text.ts';
import { printableText } from '../sbom/listing.ts';
import { subfolders } from './build-folder.ts';
import { readManifest, textAt, valueAt } from './manifests.ts';
import type { FoundModule } from './module.ts';

const NODE_MODULE = /\/node_modules\/(@[^/]+\/)?[^/.][^/]*\/package\.json$/;
const DISTRIBUTION = /\.dist-info\/METADATA$|\.egg-info\/PKG-INFO$/;
/** What lies directly in the system's folders is there for all programs, and so is what the package is for. */
const PUBLIC =
  /^\/usr(\/local)?\/lib(64)?\/(node_modules(\/@[^/]+)?|python3[^/]*\/(site|dist)-packages)\/[^/]+\/[^/]+$/;
/** A module's tests may have modules as samples. */
const SAMPLE = /\/node_modules\/(@[^/]+\/)?[^/]+\/(.*\/)?(tests?|__tests__|fixtures|examples?)\/(.*\/)?node_modules\//;

/** The module that the installed file describes, if it is one that the package only brings along. */
export function installedModule(files: FileReader, root: Path, path: Path): FoundModule | undefined {
  if (PUBLIC.test(path)) return undefined;
  if (NODE_MODULE.test(path) && !SAMPLE.test(path.replace(/\/node_modules\/(test|example)\//g, '/node_modules/_/')))
    return nodeModule(files, root + path);
  return DISTRIBUTION.test(path) ? distribution(files, root + path) : undefined;
}

/** `path` is its package.json. */
export function nodeModule(files: FileReader, path: Path): FoundModule | undefined {
  const manifest = readManifest(files, path);
  const [name, folder] = [textAt(manifest, 'name'), posix.dirname(path)];
  // Old modules have an object, or a list of choices.
  const choices = [valueAt(manifest, 'license') ?? valueAt(manifest, 'licenses')].flat();
  const declared = choices.flatMap((one) => textAt(one) ?? textAt(one, 'type') ?? []).join(' OR ');
  const named = /^SEE LICEN[CS]E IN (.+)/i.exec(declared)?.[1];
  if (!name) return undefined;
  return {
    ...{ type: 'npm', name, version: textAt(manifest, 'version'), folder },
    declared: named ? undefined : declared,
    licenceFiles: named ? [posix.join(folder, posix.resolve('/', named))] : [],
  };
}

function distribution(files: FileReader, path: Path): FoundModule | undefined {
  const [head = ''] = printableText(files, path).split(/\r?\n\r?\n/, 1);
  const fields = (key: string): string[] =>
    [...head.matchAll(new RegExp(`^${key}: *(?!UNKNOWN\\s*$)(\\S.*)`, 'gm'))].map(([, value = '']) => value.trim());
  const [[name], folder] = [fields('Name'), posix.dirname(path)];
  const classified = fields('Classifier').flatMap((one) => /^License :: (?:.* :: )?(.+)/.exec(one)?.[1] ?? []);
  const named = fields('License-File').map((one) => posix.resolve('/', one));
  if (!name) return undefined;
  return {
    ...{ type: 'pypi', name, version: fields('Version')[0], folder },
    declared: fields('License-Expression')[0] ?? fields('License')[0] ?? classified.join(', '),
    licenceFiles: named.flatMap((one) => [`${folder}/licenses${one}`, folder + one]),
  };
}

/** As PEP 503 compares names. */
export function canonicalName(name: string): string {
  return name.toLowerCase().replace(/[-_.]+/g, '-');
}

/** Whether a module is one of the recipe's sources, which `license` and `artifacts.licenses` speak for. */
export function ownModuleTest(files: FileReader, build: Path, main: string): (module: FoundModule) => boolean {
  const keyOf = (type: string, name: string | undefined): string[] => (name ? [`${type} ${canonicalName(name)}`] : []);
  const keys = subfolders(files, build).flatMap((source) => {
    const project = readManifest(files, `${source}/pyproject.toml`);
    return [
      ...keyOf('npm', textAt(readManifest(files, `${source}/package.json`), 'name')),
      ...keyOf('pypi', textAt(project, 'project', 'name') ?? textAt(project, 'tool', 'poetry', 'name')),
      ...keyOf('pypi', distribution(files, `${source}/PKG-INFO`)?.name),
    ];
  });
  const own = new Set([...keys, ...keyOf('npm', main), ...keyOf('pypi', main)]);
  return ({ type, name }) => keyOf(type, name).some((key) => own.has(key));
}
