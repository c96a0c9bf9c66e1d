/**
 * An upstream version as package managers must see it to sort it right: no leading `v`, and a pre-release after `~`,
 * which sorts below the release. A hyphen before a digit is no pre-release mark (`2024-01-31`), and stays.
 */
export function packageVersion(upstream: string): string {
  return upstream
    .replace(/^[vV](?=\d)/, '')
    .replace(
      /^([^-~]*)-(?=[A-Za-z])(.*)$/s,
      (_, release: string, rest: string) => `${release}~${rest.replaceAll('-', '.')}`,
    );
}
