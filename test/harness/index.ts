import { buildkitd } from './buildkitd.ts';
import { docker, dockers } from './docker.ts';
import type { Engine } from './engine.ts';
import { suite } from './suite.ts';

export { emptyBuilder } from './buildkitd.ts';
export { type Build, type BuildOptions, type Engine, uncached } from './engine.ts';
export type { Files } from './files.ts';
export { arm64Base } from './foreign.ts';
export { toolImage } from './images.ts';
export { judgeImage } from './judge.ts';
export { example, type Project, project, withSyntax } from './project.ts';
export { scratchFolder } from './suite.ts';
export { buildkitd, docker, dockers };

/** For what each version of BuildKit may do in its own way. */
export const engines: Engine[] = [...dockers, buildkitd];

/** The frontend image under test. */
export const frontend: string = suite.frontend;
export { expectFailure, filesIn, metadata } from './recipes.ts';
export { commit, serve, serveFiles, serveGit } from './servers.ts';
export { upstreamTarball } from './upstream.ts';
