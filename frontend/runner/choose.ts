import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { type ChooseJob, choosePackages } from '../../compile/images/choice.ts';
import { parseFacts } from '../../compile/images/facts.ts';
import { FACTS_DIR, NEEDS_DIR, OUT_DIR, PACKAGES_DIR } from '../../compile/model/paths.ts';

/** Copies the packages that are to be installed, and writes what they need of the distro. */
export function runChoose(job: ChooseJob): undefined {
  const { packages, needs } = choosePackages(parseFacts(readFileSync(`${FACTS_DIR}/facts`, 'utf8')), job);
  for (const { file } of packages) cpSync(`${PACKAGES_DIR}/${file}`, `${OUT_DIR}/${file}`);
  writeFileSync(`${NEEDS_DIR}/needs`, needs.map((relation) => `${relation}\n`).join(''));
}
