import { expect, test } from 'vitest';
import { apkVersion, debVersion, eopkgVersion, pacmanVersion, rpmVersion } from './spell.ts';

// test/versions.test.ts has the package managers judge the order. These are the names that users' files have.
test.each([
  '1.2.3 1.2.3 1.2.3 1.2.3 1.2.3 1.2.3',
  'v1.0.0-rc.1 1.0.0~rc.1 1.0.0~rc.1 1.0.0_rc1 1.0.0rc1 1.0.0_rc1',
  '1.0.0~rc1 1.0.0~rc1 1.0.0~rc1 1.0.0_rc1 1.0.0rc1 1.0.0_rc1',
  '1.0.0-beta-2 1.0.0~beta.2 1.0.0~beta.2 1.0.0_beta2 1.0.0beta2 1.0.0_beta2',
  '2.0-beta 2.0~beta 2.0~beta 2.0_beta 2.0beta 2.0_beta0',
  '2.0-alpha.beta 2.0~alpha.beta 2.0~alphabeta - 2.0alphabeta -',
  '1.2-dev 1.2~dev 1.2~dev 1.2_pre_alpha 1.2dev 1.2_alpha0',
  '3.13.0a4 3.13.0~a4 3.13.0~a4 3.13.0_alpha4 3.13.0a4 3.13.0_alpha4',
  '2.0.0.RC2 2.0.0~rc2 2.0.0~rc2 2.0.0_rc2 2.0.0rc2 2.0.0_rc2',
  '2.0-RC2 2.0~rc2 2.0~rc2 2.0_rc2 2.0rc2 2.0_rc2',
  '2.0-SNAPSHOT 2.0~SNAPSHOT 2.0~SNAPSHOT - 2.0SNAPSHOT -',
  '1.0.dev3 1.0~~dev3 1.0~~dev3 1.0_alpha_alpha3 1.0DEV3 1.0_alpha3',
  '1.0.post1 1.0-post1 1.0.post1 1.0_p1 1.0.post1 1.0_p1',
  'v1.2-5-g9323ede 1.2-5-g9323ede 1.2+git5.9323ede 1.2_git5 1.2.git5.9323ede 1.2_p5',
  'v1.2-5-g9323ede-dirty 1.2-5-g9323ede-dirty 1.2+git5.9323ede.dirty 1.2_git5_p1 1.2.git5.9323ede.dirty 1.2_p5.1',
  '1.2-rc.1-5-g9323ede 1.2~rc.1.5.g9323ede 1.2~rc.1.5.g9323ede 1.2_rc1_git5 1.2rc1.5.g9323ede 1.2_rc1.5',
  '7.1.1-15 7.1.1.15 7.1.1.15 7.1.1.15 7.1.1.15 7.1.1.15',
  '1.1.1w 1.1.1w 1.1.1w 1.1.1w 1.1.1.w 1.1.1w',
  '9.6p1 9.6p1 9.6p1 9.6_p1 9.6.p1 9.6_p1',
  '2024-01-31 2024-01-31 2024.01.31 2024.01.31 2024.01.31 2024.01.31',
  '1.0+git20240131 1.0+git20240131 1.0+git20240131 1.0_git20240131 1.0+git20240131 1.0_p20240131',
  '1.0~git20240131 1.0~git20240131 1.0~git20240131 1.0_pre_beta_git20240131 1.0git20240131 1.0_alpha0.20240131',
  '1.2.4-0.2024-abc 1.2.4~~dev0.2024.abc 1.2.4~~dev0.2024.abc - 1.2.4DEV0.2024.abc -',
  '1.0+dfsg 1.0+dfsg 1.0+dfsg - 1.0+dfsg -',
  '1.0~ubuntu1 1.0~ubuntu1 1.0~ubuntu1 - 1.0ubuntu1 -',
  '1.2.3-1ubuntu1 1.2.3-1ubuntu1 - - 1.2.3.1ubuntu1 -',
  'main - main - main -',
  '1/2 - - - - -',
])('a version for deb, rpm, apk, pacman and eopkg: %s', (row) => {
  const [upstream] = row.split(' ');
  const spelt = [debVersion, rpmVersion, apkVersion, pacmanVersion, eopkgVersion].map(
    (spell) => spell(upstream) ?? '-',
  );
  expect([upstream, ...spelt].join(' ')).toBe(row);
});
