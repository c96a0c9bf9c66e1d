/** The path on a system whose /bin, /sbin and /lib are those in /usr. */
export function merged(path: string): string {
  return /^\/(s?bin|lib(32|64|x32)?)\//.test(path) ? `/usr${path}` : path;
}
