import type { Process } from '../../compile/outputs/deploy/processes.ts';
import { formatProblem, locate } from '../../spec/index.ts';
import type { Builder } from '../engine/builder.ts';
import { say } from '../progress.ts';
import { lastLines, tryRun } from '../system/run.ts';

/** What is read of `docker inspect`. */
interface Container {
  readonly Config: { readonly Labels: Readonly<Record<string, string>> };
  readonly State: { readonly Health?: { readonly Log: readonly { ExitCode: number; Output: string }[] } };
}

/** Compose says only that a container is unhealthy. This adds the recipe's line, and what the check said. */
export async function explainUnready(
  { docker, env }: Builder,
  project: string,
  all: readonly Process[],
): Promise<void> {
  const filters = [`label=com.docker.compose.project=${project}`, 'health=unhealthy'];
  const listed = await tryRun([docker, 'ps', '--quiet', ...filters.map((one) => `--filter=${one}`)], { env });
  const ids = listed.stdout.split('\n').filter(Boolean);
  if (ids.length === 0) return;
  const containers: Container[] = JSON.parse((await tryRun([docker, 'inspect', ...ids], { env })).stdout || '[]');
  for (const { name, service } of all) {
    const container = containers.find(({ Config }) => Config.Labels['com.docker.compose.service'] === name);
    const last = container?.State.Health?.Log.at(-1);
    if (!last) continue;
    const message = `the service "${name}" does not get ready: mend it, or its "ready". The last check ended with status ${last.ExitCode}`;
    say(
      `${formatProblem({ message, at: locate(service, 'ready') ?? locate(service) })}\n${lastLines(last.Output)}`.trimEnd(),
    );
  }
}
