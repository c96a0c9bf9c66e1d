/** Each package manager is asked for the order of generated versions, and for the versions that a bound admits. */
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatRelations as apkRelations } from '../compile/formats/apk/relations.ts';
import { formatRelations as debRelations } from '../compile/formats/deb/relations.ts';
import { formatRelation as pacmanRelation } from '../compile/formats/pacman/format.ts';
import { formatRelations as rpmRelations } from '../compile/formats/rpm/relations.ts';
import { parseBound } from '../compile/model/bounds.ts';
import { compareVersions } from '../pack/formats/deb/version.ts';
import { apkVersion, debVersion, pacmanVersion, rpmVersion } from '../pack/index.ts';
import { INDEX_FORMATS } from '../pack/release/formats.ts';
import { PUBLISHED } from './fixtures/published-versions.ts';
import { compareRanked, pairs } from './fixtures/versions.ts';
import { alpineImage } from './harness/alpine.ts';
import { workerFor } from './harness/formats.ts';
import { docker, project } from './harness/index.ts';
import { seeded } from './harness/seeded.ts';

const ADMITTED = { '<': [-1], '<=': [-1, 0], '=': [0], '>=': [0, 1], '>': [1] };

/** `ask` reads lines of "VERSION OPERATOR VERSION", and prints 1 for each that holds and 0 for the others. */
const MANAGERS = [
  {
    name: 'dpkg',
    system: () => workerFor('portable'),
    format: 'deb',
    index: INDEX_FORMATS.apt,
    spell: debVersion,
    revised: (spelt, revision) => `${spelt}-debian12u${revision}`,
    relations: (relation) => debRelations([relation]).split(', '),
    ask: `while read -r a operator b; do
      case $operator in '<' | '>') operator=$operator$operator ;; esac
      if dpkg --compare-versions "$a" "$operator" "$b"; then echo 1; else echo 0; fi; done`,
  },
  {
    name: 'rpm',
    system: () => workerFor('portable'),
    format: 'rpm',
    index: INDEX_FORMATS.rpm,
    spell: rpmVersion,
    revised: (spelt, revision) => `${spelt}-${revision}.el9`,
    relations: (relation) => rpmRelations([relation]),
    ask: `python3 -c 'import rpm, sys
for a, operator, b in map(str.split, sys.stdin):
  print(int(rpm.ds(("foo", "=", a), "provides").Compare(rpm.ds(("foo", operator, b), "requires"))))'`,
  },
  {
    name: 'pacman',
    system: () => workerFor('portable'),
    format: 'pacman',
    index: INDEX_FORMATS.pacman,
    spell: pacmanVersion,
    revised: (spelt, revision) => `${spelt}-${revision}`,
    relations: pacmanRelation,
    ask: `while read -r a operator b; do
      case $(vercmp "$a" "$b")$operator in -1'<'* | 0*= | 1'>'*) echo 1 ;; *) echo 0 ;; esac; done`,
  },
  {
    name: 'apk',
    system: alpineImage,
    format: 'apk',
    index: INDEX_FORMATS.apk,
    spell: apkVersion,
    revised: (spelt, revision) => `${spelt}-r${revision}`,
    relations: (relation) => apkRelations([relation]),
    ask: `while read -r a operator b; do
      apk version --check --quiet "$a" "$b"
      case $operator in *"$(apk version --test "$a" "$b")"*) echo 1 ;; *) echo 0 ;; esac; done`,
  },
];

const revision = fc.constantFrom(1, 2, 10, 1_289_492_819, 20_240_131_235_959);
const operator = fc.constantFrom(...Object.keys(ADMITTED));
const cases = fc.sample(fc.tuple(pairs, revision, revision, operator), seeded(400));
/** In a bound, `1.2-0.1` names the revision 0.1, as the distros have such revisions. */
const bounded = cases.filter(([[, bound]]) => !bound.text.includes('-0.'));

/** The rows of the changelog's table of versions that are spelt anew. */
const steps = [...readFileSync('CHANGELOG.md', 'utf8').matchAll(/^ +\| (`.*?) +\| (.*?) +\|$/gm)];
const hasStep = (version: string, format: string): boolean =>
  steps.some(
    ([, versions, formats]) =>
      formats.split(/\W+/).includes(format) &&
      [...versions.matchAll(/`(.*?)(…?)`/g)].some(([, text, more]) =>
        more ? version.startsWith(text) : version === text,
      ),
  );

/** Ways of writing that the formats may order differently. */
const MIXED =
  `1.0-rc.1 1.0-rc2 1.0a3 1.0-alpha2 1.0-pre.1 1.0-preview.1 1.0-rc.1.x 1.0-rc.1.1 1.0 1.0a 1.0w 1.0+dfsg 1.0+svn5
  1.0-5-g9323ede 1.0.post1 1.0.5 1.02 1.010 1.1 1.10 2024-01-31 2024.02.01`.split(/\s+/);

describe.each(MANAGERS)('$name', ({ format, index, system, spell, revised, relations, ask }) => {
  const whole = (version: string, revision: number): string => revised(spell(version), revision);

  /** Each claim holds if all of its questions do. */
  async function expectClaims(claims: { about: string; questions: string[]; holds: boolean }[]) {
    const { dir } = await project({
      questions: claims.flatMap(({ questions }) => questions.map((one) => `${one}\n`)).join(''),
    });
    const ran = await docker.run(await system(), ['sh', '-ec', `exec </in/questions; ${ask}`], {
      mounts: { '/in': dir },
    });
    expect(ran.status, ran.stdout.slice(-200) + ran.stderr).toBe(0);
    const answers = ran.stdout.trim().split('\n');
    expect(answers).toHaveLength(claims.flatMap(({ questions }) => questions).length);
    const wrong = claims.filter(({ questions, holds }) => answers.splice(0, questions.length).includes('0') === holds);
    expect(wrong.slice(0, 10)).toEqual([]);
  }

  test('orders versions, and then revisions', () =>
    expectClaims(
      cases.map(([[a, b], first, second]) => {
        const sign = '<=>'[1 + (compareRanked(a, b) || Math.sign(first - second))];
        const question = `${whole(a.text, first)} ${sign} ${whole(b.text, second)}`;
        return { about: `${a.text} ${sign} ${b.text}`, questions: [question], holds: true };
      }),
    ));

  test('orders pre-releases whatever their case is', () =>
    expectClaims(
      ['1.0-rc1 1.0-RC2', '1.0-beta.1 1.0-RC.1', '1.0.dev1 1.0-ALPHA1'].map((about) => ({
        ...{ about, holds: true },
        questions: [
          about
            .split(' ')
            .map((one) => whole(one, 1))
            .join(' < '),
        ],
      })),
    ));

  test('sorts a successor above what 851e493 published, except where the changelog has a step', () =>
    expectClaims(
      PUBLISHED.filter(({ spelt }) => spelt[format]).map(({ version, spelt, successors }) => ({
        about: version,
        questions: [
          ...successors.filter(spell).map((next) => `${whole(next, 1)} > ${revised(spelt[format], 1)}`),
          ...[version].filter(spell).map((same) => `${whole(same, 2)} > ${revised(spelt[format], 1)}`),
        ],
        holds: !hasStep(version, format),
      })),
    ));

  test('agrees with a release on which of any two versions outranks the other', () => {
    const all = MIXED.filter(spell).map((version) => whole(version, 1));
    const signOf = (a: string, b: string) => '<=>'[1 + compareVersions(index.sortable(a), index.sortable(b))];
    const questions = all.flatMap((a, at) => all.slice(0, at).map((b) => `${a} ${signOf(a, b)} ${b}`));
    return expectClaims(questions.map((about) => ({ about, questions: [about], holds: true })));
  });

  test('admits by the version alone, in every revision', () =>
    expectClaims(
      bounded.map(([[a, b], first, , sign]) => ({
        about: `${a.text} ${sign} ${b.text}`,
        questions: relations({ name: 'foo', constraints: [parseBound(`${sign} ${b.text}`)] }).map((relation) => {
          const [, spelt, version] = /([<=>]+) ?([^)]+)/.exec(relation);
          return `${whole(a.text, first)} ${spelt.replace(/(.)\1/, '$1')} ${version}`;
        }),
        holds: ADMITTED[sign].includes(compareRanked(a, b)),
      })),
    ));
});

test("a deb's bound on a revision holds for the distro's revisions and for ours", async () => {
  const claims = Object.keys(ADMITTED).flatMap((sign) =>
    [1, 2, 10].flatMap((number) =>
      [`${number}`, `debian12u${number}`].map((own) => ({
        sign,
        own,
        holds: ADMITTED[sign].includes(Math.sign(number - 2)),
      })),
    ),
  );
  const script = claims.map(({ sign, own }) => {
    const field = debRelations([{ name: 'foo', constraints: [parseBound(`${sign} 1.2-2`)] }], { release: 'debian12' });
    const asked = field
      .replace(/foo \((\S+) (\S+)\)/g, `dpkg --compare-versions 1.2-${own} '$1' $2`)
      .replaceAll(' | ', ' || ');
    return `(${asked.replaceAll(', ', ') && (')}) && echo true || echo false`;
  });
  const { stdout } = await docker.run(await workerFor('portable'), ['sh', '-c', script.join('\n')]);
  expect(stdout.trim().split('\n')).toEqual(claims.map(({ holds }) => `${holds}`));
});
