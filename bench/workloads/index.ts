import type { Workload } from '../workload.ts';
import { cmake, go, locked, lua, runner, rust } from './compiling.ts';
import { modules, scale, words } from './packing.ts';
import { history, release } from './releasing.ts';
import { largeContext, variant } from './variant.ts';

export const workloads: readonly Workload[] = [
  lua,
  locked,
  runner,
  cmake,
  rust,
  go,
  variant,
  largeContext,
  modules,
  words,
  scale,
  release,
  history,
];
