import type { LockScripts } from '../../locks/installer.ts';
import { withPaths } from '../../model/paths.ts';
import logins from '../kit/logins.sh';
import follow from './lock-follow.sh';
import record from './lock-record.sh';

/** For a program that has `apt_get`, its settings in `$work/apt.conf`, `update` and `install_online`. */
export const aptLockScripts: LockScripts = {
  record: { 'lock.sh': withPaths(record) },
  follow: { 'lock.sh': follow, 'logins.sh': logins },
};
