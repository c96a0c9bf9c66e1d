import type { State } from '../../../llb/index.ts';
import type { Problem } from '../../../spec/index.ts';
import { locate } from '../../../spec/index.ts';
import type { Program } from '../../exec/program.ts';
import { produce, program } from '../../exec/program.ts';
import { table } from '../../exec/shell.ts';
import type { Build } from '../../model/build.ts';
import { BUILD_DIR, OUT_DIR } from '../../model/paths.ts';
import type { Claim } from '../claims.ts';
import { expressionOf } from '../claims.ts';
import type { Content } from '../contents.ts';
import type { Package } from '../package.ts';
import describeAwk from './describe.awk';
import divideAwk from './divide.awk';
import elfAwk from './elf.awk';
import { accountsFile, LIST_READER } from './file-list.ts';
import gatherScript from './gather.sh';
import ownersAwk from './owners.awk';
import pagesAwk from './pages.awk';
import pathsAwk from './paths.awk';
import planAwk from './plan.awk';
import stageScript from './stage.sh';
import stripScript from './strip.sh';
import symbolsAwk from './symbols.awk';
import { SYSTEM_FOLDERS } from './system-folders.ts';

/** The finished files, and the workers that formats need to pack them. */
export interface Staged {
  /**
   * - `list`: the file list. See file-list.ts.
   * - `root/`: the files of all packages.
   * - `debug/`: those with the role `symbols`.
   * - `linked/<package>/`: again the files that take part in dynamic linking, so that a scan is keyed on them alone.
   */
  readonly tree: State;
  /** Has the distro's packing tools. */
  readonly toolbox: State;
  /** Also has the build dependencies, and so the libraries that the package was linked with. */
  readonly builder: State;
}

/** Where formats differ in what they want staged. */
export interface StagingRules {
  /** Whether the symbols that stripping removes become a package. */
  readonly keepsSymbols: boolean;
  /** Whether a shared library stays executable, as linkers make it. A mode that the recipe gives always stays. */
  readonly executableLibraries: boolean;
}

/** Run as `stage.sh BUILD_FOLDER OUT`. It knows no text, relation or version, so that editing those does not rerun it. */
export function stageProgram(pkg: Package, { keepsSymbols, executableLibraries }: StagingRules): Program {
  const symbols = !pkg.strip ? 'keep' : keepsSymbols && !pkg.noarch ? 'split' : 'drop';
  const claims = claimsIn(pkg).flatMap(({ id, name, conventional, patterns }) =>
    patterns.map(({ glob, linksOnly }) => [id, name, +conventional, linksOnly ? 'link' : '-', expressionOf(glob)]),
  );
  return program('stage.sh', stageScript, {
    ...LIST_READER,
    'gather.sh': gatherScript,
    'paths.awk': pathsAwk,
    'plan.awk': planAwk,
    'owners.awk': ownersAwk,
    'pages.awk': pagesAwk,
    'strip.sh': stripScript,
    'elf.awk': elfAwk,
    'describe.awk': describeAwk,
    'divide.awk': divideAwk,
    'symbols.awk': symbolsAwk,
    'system-folders': SYSTEM_FOLDERS,
    settings: table([[symbols, executableLibraries ? '0755' : '0644']]),
    packages: table([pkg, ...pkg.subPackages].map(({ name }) => name)),
    entries: table(pkg.contents.map(fieldsOf)),
    claims: table(claims),
    accounts: accountsFile(pkg),
    'without-accounts': table(withoutAccounts(pkg).map(({ name }) => name)),
  });
}

export function stage(build: Build, built: State, pkg: Package, rules: StagingRules): State {
  const at = locate(build.recipe, 'artifacts');
  return produce(build, built, stageProgram(pkg, rules), [BUILD_DIR, OUT_DIR], {
    name: 'stage artifacts',
    at: [at],
    failures: Object.fromEntries([
      ['odd_name -', { message: `$DESTDIR has ${ODD_NAME}`, at }],
      ...pkg.contents.flatMap(artifactFailures),
      ...claimsIn(pkg).flatMap(claimFailures),
      ...withoutAccounts(pkg).map(({ name, claims }) => [
        `no_account ${name}`,
        {
          message: `${name} has a file of an account that only ${pkg.name} makes: add ${pkg.name} to its "dependencies.runtime"`,
          at: claims[0]?.at,
        },
      ]),
    ]),
  });
}

/** origin, kind or role, mode, user, group, capabilities, from, to and name. */
function fieldsOf(content: Content): string[] {
  const { origin, mode, user = 'root', group = 'root', capabilities = '-' } = content;
  const attributes = [mode?.toString(8).padStart(4, '0') ?? '-', user, group, capabilities];
  switch (content.kind) {
    case 'copy':
      return [origin, content.role, ...attributes, content.from, content.folder, content.name ?? '/'];
    case 'folder':
      return [origin, 'folder', ...attributes, '-', content.path, '/'];
    case 'link':
      return [origin, 'link', ...attributes, content.target, content.path, '/'];
  }
}

/** The sub-packages that may be installed where the recipe's accounts are not. Only the build knows who owns `$DESTDIR`. */
function withoutAccounts({ name, users, groups, subPackages }: Package): Package[] {
  return subPackages.filter(
    (one) =>
      one.users.length + one.groups.length < users.length + groups.length && !one.pins.some((pin) => pin.name === name),
  );
}

type NamedClaim = Claim & { readonly id: string; readonly name: string };

function claimsIn({ subPackages }: Package): NamedClaim[] {
  return subPackages.flatMap(({ name, claims }) =>
    claims.map((claim) => ({ ...claim, name, id: `${name} ${claim.text}` })),
  );
}

const ODD_NAME = 'a file whose name holds a tab or a line break, which no package can: rename or remove it';

function artifactFailures(content: Content): [string, Problem][] {
  const { origin, at } = content;
  const from = content.kind === 'copy' ? content.from : '';
  return [
    [
      `unmatched ${origin}`,
      { message: `nothing in the build folder matches "${from}": a path starts with the name of its source`, at },
    ],
    [`taken ${origin}`, { message: 'this artifact has the destination of another: rename or remove one', at }],
    [`odd_name ${origin}`, { message: `this artifact has ${ODD_NAME}`, at }],
  ];
}

function claimFailures({ id, name, text, conventional, at }: NamedClaim): [string, Problem][] {
  const idle = conventional
    ? `no file is left for ${name}: remove "${text}" from "split"`
    : `no installed file matches "${text}": compare it with the list above, or remove it`;
  return [
    [`idle ${id}`, { message: idle, at }],
    [
      `contested ${id}`,
      { message: `"${text}" matches a file that another package takes, as shown above: narrow one of the two`, at },
    ],
  ];
}
