import type { LockScripts } from '../../locks/installer.ts';
import { withPaths } from '../../model/paths.ts';
import logins from '../kit/logins.sh';
import download from './download.sh';
import follow from './lock-follow.sh';
import record from './lock-record.sh';

const shared = { 'download.sh': download, 'logins.sh': logins };

/** For transaction.sh. A distro's image may have neither awk nor find. */
export const rpmLockScripts: LockScripts = {
  record: { ...shared, 'lock.sh': withPaths(record) },
  follow: { ...shared, 'lock.sh': follow },
};
