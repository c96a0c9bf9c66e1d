/** The fields that name the source packages whose code is linked in, as dh_golang and dh-cargo write them. */
import { unique } from '../../collections.ts';
import type { Supplier } from '../../licences/module.ts';
import { call } from '../../shell.ts';
import { type Listed, modulesIn } from '../../staging/file-list.ts';
import type { DebPackage } from './release.ts';

/** Debian Policy 7.8 wants `Built-Using` only where a licence asks that the sources stay available. */
const ASKS_FOR_SOURCES = /\b([AL]?GPL|GFDL|MPL|CDDL|CPL|EPL|EUPL|Artistic|QPL)\b/;

/** The fields that are not empty, each with the packages of the worker that it stands for. */
function fieldsOf({ name, isNoarch }: DebPackage, list: readonly Listed[]): [string, Supplier[]][] {
  const supplied = (isNoarch ? [] : modulesIn(list, name)).flatMap(({ supplier, license = '', isUncertain }) =>
    supplier?.format === 'deb' ? { supplier, license, isUncertain } : [],
  );
  return Object.entries({
    // This field keeps the sources in the archive, which a module that may be held needs too.
    'Built-Using': supplied.filter(({ license }) => ASKS_FOR_SOURCES.test(license)),
    'Static-Built-Using': supplied.filter(({ isUncertain }) => !isUncertain),
  }).flatMap(([field, some]) => (some.length > 0 ? [[field, some.map(({ supplier }) => supplier)]] : []));
}

export function builtUsing(pkg: DebPackage, list: readonly Listed[]): Record<string, string> {
  const relationsOf = (all: readonly Supplier[]): string[] => all.map((one) => `${one.source} (= ${one.version})`);
  return Object.fromEntries(
    fieldsOf(pkg, list).map(([field, all]) => [field, unique(relationsOf(all)).sort().join(', ')]),
  );
}

/** For `debian/control`. dpkg before 1.21.3 passes the newer field on only with that prefix. */
export function builtUsingVariables(pkg: DebPackage, list: readonly Listed[]): Record<string, string> {
  return Object.fromEntries(
    fieldsOf(pkg, list).map(([field]) => [field.replace(/^Static/, 'XB-$&'), `\${misc:${field}}`]),
  );
}

/** They set those variables to the versions that a rebuild has installed. */
export function builtUsingCommands(pkg: DebPackage, list: readonly Listed[]): string[] {
  return fieldsOf(pkg, list).map(([field, all]) => {
    const names = unique(all.map(({ name }) => name)).sort();
    const query = call('dpkg-query', '-W', '-f', '${source:Package} (= ${source:Version})\\n', ...names);
    return `echo "misc:${field}=$(${query} | LC_ALL=C sort -u | paste -sd, | sed 's/,/, /g')" >>debian/${pkg.name}.substvars`;
  });
}
