import { readFile } from 'node:fs/promises';
import { expect, vi } from 'vitest';
import type { Running } from './command.ts';
import { example, type Project } from './project.ts';

/** examples/services with ports of its own, on loopback, as the suite's engines have no network but the machine's. */
export async function servicesOnLoopback(): Promise<Project & { address: string }> {
  const sample = await example('services');
  const base = 20_000 + 2 * Math.floor(Math.random() * 5000);
  for (const path of ['recipe.yml', 'tally/tinsmith-tally', 'web/web.pl', 'web/get.pl']) {
    const text = (await readFile(`${sample.dir}/${path}`, 'utf8'))
      .replaceAll('7411', `${base}`)
      .replaceAll('7480', `${base + 1}`)
      .replace('{ DB: db }', '{ DB: db, ADDRESS: 127.0.0.1 }')
      .replace('restart:', 'env: { ADDRESS: 127.0.0.1 }\n    restart:');
    await sample.write({ [path]: text });
  }
  return { ...sample, address: `http://127.0.0.1:${base + 1}/` };
}

/** Waits for the first page of that example, and fails if the command ends before. */
export async function firstVisit(address: string, running: Running): Promise<void> {
  const page = await vi.waitFor(
    async () => (running.child.exitCode === null ? (await fetch(address)).text() : JSON.stringify(await running)),
    { timeout: 400_000, interval: 500 },
  );
  expect(page).toBe('You are visitor 1\n');
}
