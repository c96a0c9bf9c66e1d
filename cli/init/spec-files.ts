/** A project's own spec files. */
import type { GuessedVersion } from './identity.ts';
import { first, ownFiles, type Project } from './project.ts';

/** A project's packaging in one format. */
export interface Found {
  readonly path: string;
  readonly name: string;
  readonly version: string;
  readonly epoch: number;
  readonly license?: string | undefined;
}

export function specsOf(project: Project): Found[] {
  return ownFiles(project, /^[\w./+-]+\.spec$/).flatMap((path) => specOf(path, project.read(path)) ?? []);
}

export function otherPackage({ path, name, version }: Found): string {
  return `${path} is left out, as it is for ${name} ${version}`;
}

/** Chooses the one that builds the rpms of a recipe with steps. The build refuses one of another name or version. */
export function specBesideSteps(
  specs: readonly Found[],
  name: string,
  { value, tags }: GuessedVersion,
): { path?: string; remarks: string[] } {
  const { path } = specs.find((one) => one.name === name && one.version === value) ?? {};
  if (!path) return { remarks: specs.slice(0, 1).map(otherPackage) };
  if (tags) return { remarks: [`${path} is left out, as its version is fixed, and the recipe's comes from git`] };
  return { path, remarks: [`the rpm distros use ${path} ("tinsmith init --no-packaging" would use the steps)`] };
}

/** Undefined where the name or the version takes rpm to work out, and for another tool's file, such as PyInstaller's. */
export function specOf(path: string, text: string): Found | undefined {
  const definitions = text.matchAll(/^%(?:global|define)[ \t]+(\w+)[ \t]+(\S+)[ \t]*$/gm);
  const macros = new Map([...definitions].map(([, key, value]) => [key, value]));
  const tag = (key: string): string =>
    (first(text, new RegExp(`^${key}[ \\t]*:(.*)`, 'im')) ?? '').replace(
      /%\{(\w+)\}|%(\w+)/g,
      (all, braced?: string, bare?: string) => macros.get(braced ?? bare) ?? all,
    );
  const [name, version] = [tag('Name'), tag('Version')];
  if (!/^\w[\w.+-]*$/.test(name) || !/^\d[\w.+~^]*$/.test(version)) return undefined;
  return { path, name, version, epoch: Number(/^\d{1,9}$/.exec(tag('Epoch'))), license: tag('License') || undefined };
}
