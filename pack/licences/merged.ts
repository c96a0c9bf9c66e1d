/**
 * The modules of Node.js whose code a bundler has merged into a package's scripts. A source map names them. Without one,
 * minified code shows nothing, so all that the project's code can have brought in are listed, and marked as uncertain.
 */
import { posix } from 'node:path';
import { unique } from '../collections.ts';
import { type FileReader, filesBelow } from '../files/file-system.ts';
import { matchesIn, offsetsOf } from '../files/search.ts';
import type { Path } from '../files/text.ts';
import { type BuildFolder, upwards } from './build-folder.ts';
import { nodeModule } from './installed.ts';
import { readManifest, valueAt } from './manifests.ts';
import type { FoundModule } from './module.ts';
import { mappedSources } from './source-maps.ts';

/** A framework depends on one of these, or is listed because it has one built in. */
const BUNDLERS = `@rspack/core @vercel/ncc browserify bun esbuild next parcel rolldown rollup webpack`.split(' ');
/** Where distros install modules. */
const SYSTEM_FOLDERS = ['/usr/share/nodejs', '/usr/lib/nodejs', '/usr/lib/node_modules'];

const SCRIPT = /\.[cm]?js$/;
const CODE = /(?<!\.d)\.([cm]?[jt]sx?|vue|svelte|astro)$/;
/** What tests, builds or describes a project. */
const ASIDE = new RegExp(
  [
    String.raw`(^|/)(\.[^/]*|node_modules|(__)?(tests?|specs?|mocks|fixtures)(__)?)(/|$)`,
    '^(e2e|bench(marks?)?|examples?|docs?|website|scripts)(/|$)',
    String.raw`\.(test|spec|bench|stories)\.\w+$`,
    String.raw`^([^/]*\.conf(ig)?|gulpfile|Gruntfile)(\.\w+)+$`,
  ].join('|'),
);
/** An import of types alone brings no code. */
const IMPORT = /\b(?:from(?<!port\s+type\s[^;'"]{0,500})|import|require)\s*\(?\s*['"]((?:@[\w.-]+\/)?[\w.-]+)['"/]/g;
const IN_MODULE =
  /(?:^|\/)(node_modules\/(?:.*\/node_modules\/)?|usr\/(?:share|lib)\/nodejs\/)((?:@[^/]+\/)?[^/.][^/]*)\//;

/** How many of a project's scripts, from the largest down, are looked for in a program, and by how many bytes. */
const [MOST_EMBEDDED, SAMPLE_SIZE] = [4, 256];

/** Whether an installed file is JavaScript, and of none of the modules that the package ships as they are. */
export function isOwnScript(files: FileReader, root: Path, path: Path, mode: number): boolean {
  if (path.replace(/^\/usr(\/local)?\/lib(64)?\/node_modules\//, '/').includes('/node_modules/')) return false;
  return SCRIPT.test(path) || ((mode & 0o111) > 0 && /^#!.*\bnode(js)?\b/.test(`${files.read(root + path, 0, 256)}`));
}

export interface Bundles {
  /** The scripts of the build folder that a program has embedded, as Go's and Rust's do with a web page. */
  embeddedIn(program: Path): Path[];
  /** A module may come several times. */
  modulesIn(scripts: readonly Path[]): FoundModule[];
}

export function bundlesOf(files: FileReader, build: BuildFolder): Bundles {
  const find = (from: Path, name: string): Path | undefined =>
    [...upwards(from).map((one) => `${one}/node_modules`), ...SYSTEM_FOLDERS]
      .flatMap((folder) => files.resolve(`${folder}/${name}/package.json`) ?? [])
      .map(posix.dirname)[0];

  let known: Map<Path, Path[]> | undefined;
  /** The projects that have a bundler at hand, each with its files. */
  function projects(): Map<Path, Path[]> {
    known ??= new Map(
      build
        .holding('package.json')
        .filter((folder) => !ASIDE.test(folder.slice(build.path.length + 1).replace(/^[^/]*\/?/, '')))
        .filter((folder) => BUNDLERS.some((name) => find(folder, name) ?? files.status(`/usr/bin/${name}`)))
        .map((folder) => [
          folder,
          filesBelow(files, folder, ({ path }) => ASIDE.test(path)).map((one) => `${folder}/${one}`),
        ]),
    );
    return known;
  }
  const projectFiles = (): Path[] => unique([...projects().values()].flat());

  function namedBy(source: string): Path[] {
    const [, folder = '', name] = IN_MODULE.exec(source) ?? [];
    if (!name) return [];
    // The map may have been moved, so its paths start from one of the projects or from a workspace above that.
    const places = folder.startsWith('usr/') ? [''] : unique([...projects().keys()].flatMap(upwards));
    return places.flatMap((place) => files.resolve(`${place}/${folder}${name}`) ?? []);
  }

  /** A project often lists what it bundles among the modules for development, beside its tools. */
  function reachedFrom(project: Path, paths: readonly Path[]): Path[] {
    const forDevelopment = namesAt(readManifest(files, `${project}/package.json`), 'devDependencies');
    const imported = (forDevelopment.length > 0 ? paths.filter((one) => CODE.test(one)) : [])
      .map((path) => [...matchesIn(files, path, IMPORT)].map(([, name = '']) => name))
      // A file that imports a bundler is a script of the build.
      .filter((names) => !names.some((name) => BUNDLERS.includes(name)))
      .flat();
    const used = forDevelopment.filter((name) => imported.includes(name));
    const reached = new Set([project, ...used.flatMap((name) => find(project, name) ?? [])]);
    // A set is iterated over what is added meanwhile.
    for (const folder of reached)
      for (const found of needsOf(files, folder).flatMap((name) => find(folder, name) ?? [])) reached.add(found);
    return [...reached];
  }

  function moduleAt(folder: Path): FoundModule | undefined {
    const [manifest, isOutside] = [`${folder}/package.json`, !folder.startsWith(`${build.path}/`)];
    // Any other folder is the project itself, or a member of its workspace.
    const module = (isOutside || folder.includes('/node_modules/')) && nodeModule(files, manifest);
    return module ? { ...module, sample: isOutside ? manifest : undefined } : undefined;
  }

  return {
    embeddedIn(program) {
      const sized = projectFiles()
        .filter((path) => SCRIPT.test(path.replace(/\.(gz|br|zst)$/, '')))
        .map((path) => ({ path, size: files.status(path)?.size ?? 0 }))
        .filter(({ size }) => size >= SAMPLE_SIZE)
        .sort((a, b) => b.size - a.size);
      return sized.slice(0, MOST_EMBEDDED).flatMap(({ path, size }) => {
        const sample = files.read(path, (size - SAMPLE_SIZE) >> 1, SAMPLE_SIZE);
        const [found] = sample ? offsetsOf(files, program, sample) : [];
        return found === undefined ? [] : path;
      });
    },

    modulesIn(scripts) {
      if (scripts.length === 0 || projects().size === 0) return [];
      const maps = projectFiles().filter((path) => path.endsWith('.map'));
      const mapped = scripts.map((script) => mappedSources(files, script, maps));
      const named = unique(mapped.flatMap((sources) => sources ?? [])).map(namedBy);
      // A minifier that ran after the bundler writes a map that names no module, but the one script that it read.
      const isOfMinifier = ([first = '', ...rest]: readonly string[]): boolean =>
        rest.length === 0 && SCRIPT.test(first) && !IN_MODULE.test(first);
      const isComplete = named.flat().length > 0 && mapped.every((sources) => sources && !isOfMinifier(sources));
      const reached = isComplete ? [] : [...projects()].flatMap(([project, paths]) => reachedFrom(project, paths));
      const modules = new Map(unique([...named.flat(), ...reached]).map((folder) => [folder, moduleAt(folder)]));
      // A path that leads to different versions in two projects does not say which of them was taken.
      const isUnambiguous = (folders: readonly Path[]): boolean =>
        unique(folders.map((folder) => modules.get(folder)?.version)).length === 1;
      const certain = new Set(named.filter(isUnambiguous).flat());
      return [...modules].flatMap(([folder, module]) =>
        module ? { ...module, isUncertain: !certain.has(folder) || undefined } : [],
      );
    },
  };
}

/** The names of the modules whose code may run with a module's own. */
function needsOf(files: FileReader, folder: Path): string[] {
  const manifest = readManifest(files, `${folder}/package.json`);
  const peers = namesAt(manifest, 'peerDependencies').filter(
    (name) => !valueAt(manifest, 'peerDependenciesMeta', name, 'optional'),
  );
  return [...namesAt(manifest, 'dependencies'), ...namesAt(manifest, 'optionalDependencies'), ...peers].filter(
    (name) => !name.startsWith('@types/'),
  );
}

function namesAt(manifest: unknown, key: string): string[] {
  return Object.keys(Object(valueAt(manifest, key)));
}
