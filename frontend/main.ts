/** The entry point of the frontend image: the gateway process or, inside a container of the build, the runner. */
async function main([role, job]: string[]): Promise<number> {
  if (role === 'test' && job) return (await import('./runner/run-job.ts')).runJob(job);
  if (role === 'edit' && job) return (await import('./runner/edit.ts')).runEdit(job);
  if (role === 'reproducible' && job) return (await import('./runner/reproducible.ts')).runReproducible(job);
  await (await import('./serve.ts')).serve(process.env);
  return 0;
}

main(process.argv.slice(2)).then(
  (code) => process.exit(code),
  (error: Error) => {
    // Standard output is the connection to BuildKit.
    process.stderr.write(`tinsmith: ${error.message}\n`);
    process.exit(1);
  },
);
