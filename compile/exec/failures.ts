/**
 * A program says what went wrong by its exit code: 10 for the first of the failures that its caller listed, 11 for the
 * second. So the recipe's line numbers reach the error without being part of any cache key. Codes from 126 up belong
 * to the shell and to signals; a failure that far down the list exits with 1, and is explained by the log alone.
 */
export function exitCodeFor(failure: number): number {
  return failure <= 115 ? 10 + failure : 1;
}
