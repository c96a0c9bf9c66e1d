/** Warnings as the engine's clients show them. */
import { formatWarning, isSwitchedOn, type Warning, type WarningLog, warningLog } from '../compile/index.ts';
import { file, mkfile, scratch } from '../llb/index.ts';
import type { Engine } from './engine.ts';
import { rangeOf } from './errors.ts';
import { EngineError } from './transport.ts';
import type { Workspace } from './workspace.ts';

export interface Warnings extends WarningLog {
  /** Resolves once the client has been told of all so far. */
  shown(): Promise<void>;
}

export function warningsOn(engine: Engine, workspace: Workspace): Warnings {
  const showing: Promise<unknown>[] = [];
  let listed: Promise<unknown> = Promise.resolve();
  const show = (warning: Warning): void => {
    // The engine serves calls side by side, so only one call at a time keeps the list in order.
    listed = listed.then(() => forSummary(engine, workspace, warning)).catch(unlessRefused);
    showing.push(listed, asProgress(engine, warning).catch(unlessRefused));
  };
  return {
    ...warningLog(show, isSwitchedOn(engine.request.options, 'STRICT')),
    shown: async () => void (await Promise.all(showing)),
  };
}

/** An engine that takes no warnings is no reason to fail a build. */
function unlessRefused(error: unknown): void {
  if (!(error instanceof EngineError)) throw error;
}

/** Docker lists these at the end of a build that succeeds. */
function forSummary(engine: Engine, workspace: Workspace, warning: Warning): Promise<unknown> {
  const { at } = warning;
  // A warning belongs to a vertex. This one is the first line of every build's progress.
  const vertex = [...engine.marshal(workspace.recipe.state).ops.keys()].at(-1) ?? '';
  const place = at && { file: { filename: at.file.name, data: Buffer.from(at.file.text) }, ranges: [rangeOf(at)] };
  return engine.gateway.warn({ vertex, level: 1, summary: Buffer.from(formatWarning(warning)), ...place });
}

/** No client prints a warning for a vertex that has ended, and buildctl has no list. All print a vertex's name. */
function asProgress(engine: Engine, warning: Warning): Promise<unknown> {
  const name = `warning: ${formatWarning(warning)}`;
  return engine.build(file(scratch, [mkfile('/warning', name)], { name }));
}
