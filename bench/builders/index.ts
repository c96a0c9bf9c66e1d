import { buildkitd } from './buildkitd.ts';
import { docker } from './docker.ts';

export const builders = { buildkitd, docker };
export type EngineName = keyof typeof builders;
