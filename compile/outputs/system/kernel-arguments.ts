/** The last console is the one that systemd writes to. With `panic`, a failed boot gives nobody a shell. */
export function commandLine(given: readonly string[], serialLine: string): string {
  const words = wordsOf(given);
  // The kernel ignores a second console of one kind.
  const taken = words.map(consoleKind);
  const consoles = ['console=tty0', `console=${serialLine}`].filter((one) => !taken.includes(consoleKind(one)));
  return [...consoles, 'panic=10', ...words].join(' ');
}

/** For a test's machine, whose own arguments follow them. So those for init, behind `--`, are left out too. */
export function withoutConsoles(given: readonly string[]): string[] {
  const words = [...wordsOf(given), '--'];
  return words.slice(0, words.indexOf('--')).filter((word) => !consoleKind(word));
}

function wordsOf(given: readonly string[]): string[] {
  return given.flatMap((line) => line.match(/("[^"]*"|[^ "])+/g) ?? []);
}

/** Such as `ttyS`. */
function consoleKind(word: string): string | undefined {
  return /^console=([A-Za-z]+)/.exec(word)?.[1];
}
