import type { State } from '../../../llb/index.ts';
import { type Program, runProgram } from '../../exec/program.ts';
import type { Build } from '../../model/build.ts';
import { expressionOf } from '../claims.ts';
import type { Package } from '../package.ts';
import divideAwk from './divide.awk';
import divideScript from './divide.sh';

/** Run as `divide.sh STAGED`. It knows the sub-packages' names and patterns, and nothing else of them. */
export function divideProgram({ subPackages, contents }: Package): Program {
  const claims = subPackages
    .flatMap(({ name, claims }) => claims.map((claim) => ({ name, ...claim })))
    .flatMap(({ name, conventional, patterns }, index) =>
      patterns.map(({ glob, linksOnly }) => [
        index + 1,
        name,
        +conventional,
        linksOnly ? 'l' : '-',
        expressionOf(glob),
      ]),
    );
  const licenses = contents.flatMap((content, index) =>
    content.kind === 'copy' && content.role === 'license' ? `${index + 1}\n` : [],
  );
  return {
    main: 'divide.sh',
    files: {
      'divide.sh': divideScript,
      'divide.awk': divideAwk,
      parts: subPackages.map(({ name }) => `${name}\n`).join(''),
      claims: claims.map((fields) => `${fields.join('\t')}\n`).join(''),
      licenses: licenses.join(''),
    },
  };
}

/** The staged tree with each sub-package's files moved to `parts/<name>/`. */
export function divide(build: Build, toolbox: State, staged: State, pkg: Package): State {
  if (pkg.subPackages.length === 0) return staged;
  const failures = pkg.subPackages.flatMap(({ name, claims }) =>
    claims.flatMap(({ text, conventional, at }) => [
      {
        message: conventional
          ? `no file is left for ${name}: remove "${text}" from "split"`
          : `no installed file matches "${text}": compare it with the list above, or remove it`,
        at,
      },
      { message: `"${text}" matches a file that another package takes, as shown above: narrow one of the two`, at },
    ]),
  );
  return runProgram(build, toolbox, divideProgram(pkg), ['/staged'], {
    name: 'divide the files among the packages',
    mounts: { '/staged': { type: 'bind', from: staged, access: 'write' } },
    at: [pkg.subPackages[0]?.claims[0]?.at],
    failures,
  }).mount('/staged');
}
