/** Ends the process once its work is done, whatever connections are still open. */
export function exitWith(code: Promise<number>): void {
  code.then(process.exit, (error: Error) => {
    // Standard output is the connection to BuildKit.
    process.stderr.write(`tinsmith: ${error.message}\n`);
    process.exit(1);
  });
}
