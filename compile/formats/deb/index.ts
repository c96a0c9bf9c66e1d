import { LOCAL_REPOSITORY } from '../../model/paths.ts';
import { type Family, LOCAL_LABEL, type RepositoryFormat } from '../kit/family.ts';
import { apt } from './apt.ts';
import { type DebDistro, debDistros } from './distros.ts';
import { deb } from './format.ts';
import indexScript from './repository.sh';
import { debVerifier } from './verifier.ts';

const repository: RepositoryFormat = {
  script: indexScript,
  manifest: 'Release',
  config: {
    [`/etc/apt/sources.list.d/${LOCAL_LABEL}.list`]: `deb [trusted=yes] file:${LOCAL_REPOSITORY} ./\n`,
    [`/etc/apt/preferences.d/${LOCAL_LABEL}`]: `Package: *\nPin: release l=${LOCAL_LABEL}\nPin-Priority: 1001\n`,
  },
};

export const debFamilies: readonly Family<DebDistro>[] = [
  {
    distros: debDistros,
    manager: apt,
    format: deb,
    hasImages: true,
    repository,
    verifier: debVerifier,
    ownOutputs: {},
  },
];
