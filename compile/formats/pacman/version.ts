/**
 * As pacman must see a version to sort it right. It has no tilde: there, letters straight after a number sort below the
 * release, and after a dot above it. See vercmp(8).
 */
export function pacmanVersion(version: string): string {
  return version
    .replace(/(?<=\d)([a-z](?![a-z\d])|(p|pl|post|patch)(?=\d))/i, '.$&')
    .replace(/~([a-z]*)\.?/gi, (_, word: string) => word || 'alpha')
    .replaceAll('-', '.');
}
