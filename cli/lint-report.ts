/** What `tinsmith lint --format json` prints. docs/command.md describes it, and tools rely on it. */
import type { Warning } from '../compile/index.ts';
import { type Problem, RecipeError } from '../spec/index.ts';

interface Finding {
  readonly recipe: string;
  readonly severity: 'error' | 'warning';
  readonly name: string | undefined;
  readonly file: string | null;
  readonly line: number | null;
  readonly endLine: number | null;
  readonly message: string;
}

type Lint = (path: string, warn: (warning: Warning) => void) => Promise<void>;

export async function reportAsJson(paths: readonly string[], lint: Lint): Promise<void> {
  const problems: Finding[] = [];
  for (const path of paths) {
    try {
      await lint(path, (warning) => problems.push(findingOf(path, 'warning', warning)));
    } catch (error) {
      if (!(error instanceof RecipeError)) throw error;
      problems.push(...error.problems.map((problem) => findingOf(path, 'error', problem)));
      process.exitCode = 1;
    }
  }
  process.stdout.write(`${JSON.stringify({ problems }, null, 2)}\n`);
}

function findingOf(
  recipe: string,
  severity: Finding['severity'],
  { name, message, at }: Problem & Partial<Warning>,
): Finding {
  return {
    recipe,
    severity,
    name,
    file: at?.file.name ?? null,
    line: at?.line ?? null,
    endLine: at?.endLine ?? null,
    message,
  };
}
