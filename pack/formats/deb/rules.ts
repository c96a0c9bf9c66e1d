/** `debian/rules`: dh, with what has to be otherwise for the packages to come out as Tinsmith makes them. */
import { groupBy, unique } from '../../collections.ts';
import type { Path } from '../../files/text.ts';
import { mayNeed } from '../../needs/needs.ts';
import { lines } from '../../shell.ts';
import { RECIPE_FILES } from '../../source/bundle.ts';
import { patternsFor, shellWord, type Variable } from '../../source/patterns.ts';
import type { Listed } from '../../staging/file-list.ts';
import { distroScans, libraryFolders, sonameLinks } from './libraries.ts';
import type { DebRelease } from './release.ts';

/** Where the steps run. No package can have this name. */
export const WORK = 'debian/_work';

/** The helpers that would change the files, or add to the maintainer scripts. */
const SKIPPED = `update_autotools_config autoreconf autoreconf_clean auto_configure auto_test
  installdocs installchangelogs installman installinit installsystemd installsystemduser installtmpfiles installsysusers
  installmodules installinitramfs installgsettings installxfonts icons perl usrlocal link strip_nondeterminism compress
  fixperms missing dwz`;

/** Steps that do not know how to compile for another architecture take its tools from the variables. */
const HEAD = `#!/usr/bin/make -f
include /usr/share/dpkg/architecture.mk
ifneq ($(DEB_HOST_ARCH),$(DEB_BUILD_ARCH))
DPKG_EXPORT_BUILDTOOLS = 1
include /usr/share/dpkg/buildtools.mk
endif`;

/** Whether debhelper may not see that it is a program, as it goes by the mode and the name. */
export function isOverlooked({ kind, path, mode, traits }: Listed): boolean {
  const isProgram = kind === 'file' && traits.elf && (traits.stripped ?? traits.dynamic);
  return Boolean(isProgram && (traits.unusualMode ?? !(mode & 0o100)) && !/\.so(\.[^/]*)?$/.test(path));
}

/** `installed` is what all packages install. */
export function rulesFile(
  release: DebRelease,
  installed: readonly Listed[],
  variable: Variable,
  needsRoot: boolean,
): string {
  const word = (path: Path): string => shellWord(path, variable);
  const without = (command: readonly string[], relevant: readonly Listed[], isExcluded: Test): string[] =>
    excluding(command, relevant, isExcluded, word);
  const noarch = new Set(release.packages.flatMap(({ name, isNoarch }) => (isNoarch ? name : [])));
  const files = installed.filter((one) => one.kind === 'file' && !noarch.has(one.package));
  const programs = files.filter(({ traits }) => traits.elf);
  const strippable = files.filter(({ path, traits }) => traits.elf ?? path.endsWith('.a'));
  const folders = libraryFolders(
    installed,
    installed.some(({ traits }) => traits.private),
  );
  const scan = (options: readonly string[], sonames: readonly string[]): string[] =>
    without(
      [
        'dh_shlibdeps',
        ...folders.map((folder) => `-l"$PWD"/debian/tmp${word(folder)}`),
        ['-- --ignore-missing-info', ...options].join(' '),
      ],
      programs,
      (one) => !one.traits.dynamic || !mayNeed(one) || one.traits.private?.some((name) => sonames.includes(name)),
    );
  const scans = [
    ...scan([], []),
    ...distroScans(installed).flatMap(({ name, sonames }) => [
      '# Some files take from the distro a soname that shlibs.local calls private.',
      ...scan([`-p${name}`, `-Ldebian/shlibs.${name}`], sonames),
    ]),
  ];
  const links = sonameLinks(installed).map(({ path, target }) => `ln -sf -- ${word(target)} debian/tmp${word(path)}`);
  const run = (name: string): string => `sh debian/${RECIPE_FILES}/${name}.sh`;
  const { method, level } = release.compression;
  const compression = `export DPKG_DEB_COMPRESSOR_TYPE = ${method}\nexport DPKG_DEB_COMPRESSOR_LEVEL = ${level}`;

  const overrides = {
    auto_clean: ['chmod -R u+rwX debian', `rm -rf ${WORK}`],
    // dh_clean would also remove sources: those such as Cargo.toml.orig, and whatever its options are, *-stamp.
    clean: [
      `for one in *-stamp; do [ ! -e "$one" ] || mv -- "$one" "$one${HIDDEN}"; done`,
      'dh_clean -X./',
      `for one in *-stamp${HIDDEN}; do [ ! -e "$one" ] || mv -- "$one" "\${one%.*}"; done`,
    ],
    auto_build: [`${needsRoot ? '$([ "$(id -u)" = 0 ] || echo fakeroot) ' : ''}${run('build')}`],
    auto_install: [run('install')],
    install: [run('divide')],
    strip: strippable.some(({ traits }) => traits.stripped)
      ? without(['dh_strip'], strippable, ({ traits }) => !traits.stripped)
      : [],
    makeshlibs: without(['dh_makeshlibs', '-n -V'], programs, ({ traits }) => !traits.public),
    shlibdeps: release.autoRequires ? [...links, ...scans, ...libcBound(programs)] : [],
    // The modes come last, as strip cannot write to a read-only file, and clears a set-id bit.
    installdeb: ['dh_installdeb', run('finish')],
  };
  const targets = Object.entries(overrides)
    .filter(([name, commands]) => commands.join() !== `dh_${name}`)
    .map(([name, commands]) =>
      lines(
        `override_dh_${name}:`,
        commands.map((one) => `\t${one.replaceAll('$', '$$$$')}`),
      ),
    );
  const skipped = lines(
    '# The steps and the maintainer scripts do the work of these.',
    `skipped = ${SKIPPED.replaceAll('\n', ' \\\n')}`,
    '$(addprefix override_dh_,$(skipped)):',
  );
  return `${[HEAD, compression, '%:\n\tdh $@', ...targets, skipped].join('\n\n')}\n`;
}

/** The libraries whose functions glibc moved into libc.so.6, between 2.32 and 2.34. */
const MERGED = /^lib(pthread|dl|rt|util|resolv|anl)\.so/;

/** dpkg-shlibdeps takes a program that links those for one that needs the move. Its own versions say what it needs. */
function libcBound(programs: readonly Listed[]): string[] {
  if (!programs.some(({ traits }) => traits.needed?.some((name) => MERGED.test(name)))) return [];
  return [
    [
      'for one in $(dh_listpackages); do',
      `glibc=$(find debian/$one -type f -exec objdump -p {} + 2>/dev/null | sed -n 's/^ *0x.* GLIBC_2/2/p' | sort -V | tail -n 1);`,
      '[ -z "$glibc" ] || [ ! -f debian/$one.substvars ] || sed -i "s/libc6 (>= 2[.]3[234])/libc6 (>= $glibc)/" debian/$one.substvars;',
      'done',
    ].join(' \\\n\t\t'),
  ];
}

type Test = (one: Listed) => unknown;

const HIDDEN = '.dh-excluded';

/**
 * Runs a helper without some files. Its `-X` takes any path that holds the text, and some helpers read that as a regular
 * expression. Where it would thus take more or less, the file has another name meanwhile.
 */
function excluding(
  [helper = '', ...options]: readonly string[],
  relevant: readonly Listed[],
  isExcluded: Test,
  word: (path: Path) => string,
): string[] {
  const excluded = [...groupBy(relevant, (one) => one.package)].flatMap(([name, own]) => {
    const kept = own.filter((one) => !isExcluded(one));
    const patterns = patternsFor(own, own.filter(isExcluded), { mayMatch: () => false, takesFolders: true });
    return patterns.map(({ literal, isFolder }) => {
      const [path, end] = [`debian/${name}${literal}`, isFolder ? '/' : ''];
      const isExact = /^[\w/.@-]+$/.test(path) && !kept.some((one) => one.path.startsWith(literal + end));
      return { path: word(path), option: isExact ? `-X${word(path + end)}` : undefined };
    });
  });
  const hidden = excluded.filter(({ option }) => !option).map(({ path }) => path);
  const words = [helper, ...unique(excluded.map(({ option }) => option ?? `-X${HIDDEN}`)), ...options];
  return [
    ...hidden.map((path) => `mv ${path} ${path}${HIDDEN}`),
    words.join(words.length > 5 ? ' \\\n\t\t' : ' '),
    ...hidden.map((path) => `mv ${path}${HIDDEN} ${path}`),
  ];
}
