// The extended suite judges Alpine's and SUSE's targets the same way.
import { apk, deb, eopkg, pacman, rpm } from './every-format/formats.ts';
import { judgeFormat } from './every-format/suite.ts';

for (const format of [deb, rpm, apk, pacman, eopkg]) judgeFormat(format);
