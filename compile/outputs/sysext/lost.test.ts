import { expect, test } from 'vitest';
import { severityOf } from '../../model/warnings.ts';
import { lostOfDependencies } from './lost.ts';

const [FILE, LINK, FOLDER] = [0o100644, 0o120777, 0o42775];
type Row = [path: string, mode: number, uid?: number, gid?: number, size?: number];

function lost(rows: Row[], allow: string[] = []): string[] {
  const lines = rows.map(([path, mode, uid = 0, gid = 0, size = 1]) => ['a', mode.toString(16), uid, gid, size, path]);
  const dependencies = ['a', 'b'].map((name) => ({ name, at: undefined }));
  const findings = lostOfDependencies(lines.map((line) => `${line.join('\t')}\n`).join(''), dependencies, { allow });
  expect(findings.map(severityOf)).not.toContain('warning');
  return findings.map(({ message }) => message.split(': ')[0]);
}

test("a dependency's lost files and bits are named, but for those that are allowed", () => {
  const rows: Row[] = [
    ['etc/systemd/a.conf', FILE],
    ['srv/link', LINK],
    ['top', FILE],
    ['bin/setgid', 0o102755, 0, 42],
    ['usr/bin/setuid', 0o104755, 6],
  ];
  expect(lost(rows)).toEqual(['/etc/systemd/a.conf, /srv/link, /top of a', '/bin/setgid, /usr/bin/setuid of a']);
  expect(lost(rows, ['left-out:/etc', 'left-out:**/set*'])).toEqual(['/srv/link, /top of a']);
});

test('what stays, or holds nothing that the host lacks, is not named', () => {
  const rows: Row[] = [
    ['bin', LINK],
    ['bin/su', 0o104755, 0, 42],
    ['etc/a.conf', FILE],
    ['var/lib/a', FOLDER, 0, 42],
    ['var/lib/a/lock', FILE, 0, 0, 0],
    ['var/cache/a/index', FILE],
    ['var/lib/dpkg/status', FILE],
    ['var/run', LINK],
  ];
  expect(lost(rows)).toEqual([]);
});
