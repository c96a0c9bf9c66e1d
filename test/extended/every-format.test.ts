import { alpine, sles } from '../every-format/formats.ts';
import { judgeFormat } from '../every-format/suite.ts';

for (const format of [alpine, sles]) judgeFormat(format);
