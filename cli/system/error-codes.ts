/** Whether this is an error of the system with one of these codes. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}

/** A handler for `.catch` that gives the fallback for these codes, and lets every other error through. */
export function onCodes<T>(codes: string[], fallback: T): (error: unknown) => T {
  return (error) => {
    if (hasCode(error, ...codes)) return fallback;
    throw error;
  };
}
