import { beforeAll, describe, expect, test } from 'vitest';
import { formats, judge, onWorker, rpm } from '../harness/formats.ts';
import { docker, expectFailure, metadata, project } from '../harness/index.ts';

/** `library PATH SONAME SYMBOL [FLAG]...` and `program PATH SYMBOL [FLAG]...`, below $D. */
const COMPILE = `D=$1 L=\${2:-/usr/lib/$(cc -dumpmachine)}
library() { p=$D$1 s=$2 f=$3; shift 3; mkdir -p "\${p%/*}"; echo "int $f(void) { return 0; }" | cc -xc - -xnone -shared -fPIC -Wl,--no-as-needed,-soname,$s -o "$p" "$@"; }
program() { p=$D$1 f=$2; shift 2; mkdir -p "\${p%/*}"; echo "int $f(void); int main(void) { return !!$f() && 0; }" | cc -xc - -xnone -o "$p" "$@"; }
script() { mkdir -p "$D\${1%/*}"; printf '#!%s\\n' "$2" >"$D$1"; chmod +x "$D$1"; }
`;

/** Defines `relations FOLDER`, which prints "package field: relation" for each binary package. */
const RELATIONS = {
  deb: `relations() { for file in $(package "$1"); do name=$(dpkg-deb -f "$file" Package); echo "$name"
    dpkg-deb -f "$file" Section Multi-Arch Pre-Depends Depends Suggests Breaks | awk -v name="$name" '{ field = $1; sub(/^[^ ]* /, ""); for (i = split($0, all, ", "); i; i--) print name, field, all[i] }'
    dpkg-deb -I "$file" shlibs 2>/dev/null | sed "s/^/$name shlibs: /"; done | sort; }`,
  rpm: `relations() { for file in $(package "$1"); do
    rpm -qp --qf '%{NAME}\\n%{NAME} Group: %{GROUP}\\n[%{=NAME} %{REQUIREFLAGS:deptype}: %{REQUIRENEVRS}\\n][%{=NAME} Provides: %{PROVIDENEVRS}\\n][%{=NAME} Suggests: %{SUGGESTNEVRS}\\n][%{=NAME} Conflicts: %{CONFLICTNEVRS}\\n]' "$file"
    done | grep -v rpmlib | sed 's/ \\(auto\\|manual\\):/ Requires:/; s/()(64bit)//; s/(x86-64)//' | sort -u; }`,
};

async function build({ distro, format }, script: string, more = '', name = 'sample') {
  const recipe = `${metadata.replace('sample', name)}sources: {build.sh: {context: {}, path: build.sh}}
build: {steps: [{command: 'sh -e build.sh/build.sh "$DESTDIR" ${format === 'rpm' ? '/usr/lib64' : ''}'}]}
${more}`;
  const sample = await project({
    'recipe.yml': recipe.replace('path: build.sh', 'includes: [build.sh]'),
    'build.sh': COMPILE + script,
  });
  return docker.build(sample, await onWorker(distro, format));
}

describe.each(formats)('the relations of a $format', (tested) => {
  const { format } = tested;
  const relationsOf = async (built, script = '') => {
    const seen = await judge(tested, { built }, `${RELATIONS[format]}; part relations; relations /built\n${script}`);
    return { ...seen, relations: seen.relations.split('\n') };
  };

  describe('with libraries of every kind', () => {
    let seen: Awaited<ReturnType<typeof relationsOf>>;
    beforeAll(async () => {
      const built = await build(
        tested,
        `library /opt/own/lib/libown.so.1 libown.so.1 own; program /usr/bin/own own $D/opt/own/lib/libown.so.1
        mkdir -p $D/etc/ld.so.conf.d; echo '/opt/own/lib/ # ours' >$D/etc/ld.so.conf.d/own.conf
        library $L/libbare.so.3.1 libbare.so.3 bare; program /usr/bin/bare bare $D$L/libbare.so.3.1
        library /usr/lib/sample/libinner.so.2 libinner.so.2 inner
        program /usr/bin/inner inner $D/usr/lib/sample/libinner.so.2 -Wl,-rpath,'$ORIGIN/../lib/sample'
        library /opt/app/lib/libzstd.so.1 libzstd.so.1 bundled; program /opt/app/bin/wrapped bundled $D/opt/app/lib/libzstd.so.1
        script /opt/app/bin/wrapper /bin/sh; echo 'LD_LIBRARY_PATH=/opt/app/lib exec /opt/app/bin/wrapped' >>$D/opt/app/bin/wrapper
        library /opt/app/lib/libz.so.1 libz.so.1 bundled; program /usr/bin/zipper zlibCompileFlags -l:libz.so.1
        library /stub.so libc.musl-x86_64.so.1 f -nostdlib; library /opt/app/musl.node musl.node g -nostdlib $D/stub.so
        library /stub.so liblog.so f -nostdlib; library /opt/app/arm.node arm.node g -nostdlib $D/stub.so
        printf '\\267' | dd of=$D/opt/app/arm.node bs=1 seek=18 conv=notrunc
        library /stub.so libplugin-host.so.9 f; library /opt/app/optional.so optional.so g $D/stub.so; rm $D/stub.so
        script /opt/app/deep/helper /usr/local/bin/python; script /opt/app/deep/other '/usr/bin/env ruby'`,
        'artifacts: {installed: {/opt/app/optional.so: {auto_requires: false}}}',
      );
      const install = { deb: 'add /built', rpm: 'rpm -i --nodeps $(package /built) >&2' }[format];
      seen = await relationsOf(built, `${install}; part ran; own && inner && zipper && echo all`);
    });

    test('the loader finds each after the installation', () => expect(seen.ran).toBe('all'));

    test("only one in the loader's path is offered", () => {
      const offered = seen.relations.filter((line) => /shlibs:|Provides: .*\.(so|node)/.test(line));
      expect(offered).toEqual([
        format === 'deb' ? 'sample shlibs: libbare 3 sample (>= 1.0.0)' : 'sample Provides: libbare.so.3',
        format === 'deb' ? 'sample shlibs: libown 1 sample (>= 1.0.0)' : 'sample Provides: libown.so.1',
      ]);
    });

    test('nothing is required for a private library, another machine or libc, a helper, or data', () => {
      const required = seen.relations.filter((line) => /Depends:|Requires:/.test(line)).join('\n');
      expect(required).toMatch(format === 'deb' ? 'zlib1g' : 'libz.so.1');
      expect(required).not.toMatch(/inner|zstd|musl|liblog|plugin|python|ruby/);
    });
  });

  if (format === 'deb') {
    test("a rebuild tells a private library from the distro's of that soname", async () => {
      const built = await build(
        tested,
        `for name in libz.so.1 libacl.so.1 libzstd.so.1; do library /opt/app/lib/$name $name bundled; done
      program /opt/app/bin/own bundled -Wl,--no-as-needed,-rpath,/opt/app/lib $D/opt/app/lib/*
      program /usr/bin/zipper crc32_z -l:libz.so.1
      library /usr/lib/sample/libinner.so.2 libinner.so.2 inner
      program /usr/bin/both acl_free -l:libacl.so.1 -Wl,--no-as-needed,-rpath,/usr/lib/sample $D/usr/lib/sample/*`,
      );
      const seen = await relationsOf(built, `${tested.rebuild}; part again; relations /again`);
      expect(seen.again.match(/(?<=Depends: )\S+/g)).toEqual(['libacl1', 'libc6', 'zlib1g']);
      expect(seen.again.split('\n')).toEqual(seen.relations);
    });

    test('a rebuild keeps the sibling that has a library, public or private', async () => {
      const built = await build(
        tested,
        `library /opt/app/lib/libfrob.so.1 libfrob.so.1 bundled; program /opt/app/bin/own bundled -Wl,-rpath,/opt/app/lib $D/opt/app/lib/*
      library $L/libfrob.so.1 libfrob.so.1 frob; program /usr/bin/frob frob $D$L/libfrob.so.1`,
        'packages: {public: {description: a, files: ["/usr/lib/**"]}, private: {description: b, files: [/opt/app/lib]}}',
      );
      const seen = await relationsOf(built, `${tested.rebuild}; part again; relations /again`);
      expect(seen.again.match(/(?<=^sample Depends: )sample\S+/gm)).toEqual(['sample-private', 'sample-public']);
      expect(seen.again.split('\n')).toEqual(seen.relations);
    });
  }

  const LIBRARIES = `library $L/libfrob.so.1.2 libfrob.so.1 frob; ln -s libfrob.so.1.2 $D$L/libfrob.so.1; ln -s libfrob.so.1 $D$L/libfrob.so
    library $L/libfrob_2.so.0 libfrob_2.so.0 two $D$L/libfrob.so.1
    mkdir -p $D/usr/include; touch $D/usr/include/frob.h; echo 'INPUT(-lfrob)' >$D$L/libscript.so; echo 'Copyright (c) 2020 Ada' >COPYING`;
  const dev = format === 'deb' ? 'dev' : 'devel';
  const pin = (name: string): string =>
    format === 'deb' ? `Depends: ${name} (= 1.0.0-debian12u1)` : `Requires: ${name} = 1.0.0-1.el9`;

  test('a library is a package for each soname and one to develop with, and the source package gives the same', async () => {
    const built = await build(tested, LIBRARIES, 'split: [lib, dev]\nartifacts: {licenses: {COPYING: }}', 'libfrob');
    const install = { deb: 'dpkg -i $(package /built)', rpm: 'rpm -i --nodeps $(package /built)' }[format];
    const rebuilt = tested.rebuild.replace('--nodeps', "--nodeps --define 'dist .el9'");
    const seen = await relationsOf(
      built,
      `${rebuilt}; part again; relations /again; ${install} >&2; part licence; ls /usr/share/*/libfrob*/COPYING
      part script; ${format === 'deb' ? 'dpkg -S' : 'rpm -qf'} $(find /usr/lib* -name libscript.so)`,
    );
    expect(seen.relations.filter((line) => !line.includes(' '))).toEqual([`libfrob-2-0`, `libfrob-${dev}`, 'libfrob1']);
    expect(seen.relations).toEqual(
      expect.arrayContaining([
        `libfrob-${dev} ${pin('libfrob1')}`,
        `libfrob-2-0 ${pin('libfrob1')}`,
        ...(format === 'deb' ? ['libfrob1 Multi-Arch: same'] : []),
      ]),
    );
    expect(seen.licence).toMatch(/^\/usr\/share\/\w+\/libfrob1\/COPYING$/);
    expect(seen.script).toContain(`libfrob-${dev}`);
    expect(seen.again.split('\n')).toEqual(seen.relations);
  });
});

test('"split: [lib]" without a versioned library is refused', async () => {
  const sample = await project({ 'recipe.yml': `${metadata}split:\n  - lib` });
  await expectFailure(
    await docker.tryBuild(sample, await onWorker(rpm.distro, 'rpm')),
    'no library with a version',
    '- lib',
  );
});
