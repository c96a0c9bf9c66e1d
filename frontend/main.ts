/** The entry point of the frontend image: the gateway process or, inside a container of the build, the runner. */
async function main([role, ...args]: string[]): Promise<number> {
  if (role) return (await import('./runner/index.ts')).runRole(role, args);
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
