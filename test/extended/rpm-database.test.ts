import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { installedRpms } from '../../compile/formats/rpm/database.ts';
import { workerImage } from '../harness/formats.ts';
import { dockerImage } from '../harness/images.ts';
import { docker, scratchFolder } from '../harness/index.ts';

const install = (backend: string) =>
  `rpm --root /root-${backend} --define '_db_backend ${backend}' -i --justdb --nodeps /srv/distro/*/*.rpm /tmp/rpms/*/*.rpm`;

/** This rpm only reads Berkeley DB, so that one is loaded from the headers of another. */
const script = `for number in $(seq 150); do
    printf 'Name: p%s\\nEpoch: %s\\nVersion: 1\\nRelease: 2\\nSummary: s\\nLicense: MIT\\n%%description\\n%%files\\n' $number $((number % 2 + 1)) >/tmp/p.spec
    rpmbuild -bb --quiet --define '_rpmdir /tmp/rpms' /tmp/p.spec
  done
  ${install('sqlite')}; ${install('ndb')}; mkdir -p /root-bdb_ro/var/lib/rpm
  python3 -c 'import sqlite3
print("VERSION=3\\nformat=bytevalue\\ntype=hash\\nHEADER=END\\n 00000000\\n ff000000")
for number, blob in sqlite3.connect("/root-sqlite/var/lib/rpm/rpmdb.sqlite").execute("select * from Packages"):
    print("", number.to_bytes(4, "little").hex()); print("", blob.hex())
print("DATA=END")' | db5.3_load /root-bdb_ro/var/lib/rpm/Packages
  for backend in sqlite ndb bdb_ro; do
    rpm --root /root-$backend --define "_db_backend $backend" -qa --qf '%{NAME} %{EVR} %{ARCH} %{LICENSE}\\n' >/out/$backend.txt
    cp -r /root-$backend /out/$backend
  done`;

test('each of its stores is read as rpm reads it', async () => {
  const tools = `FROM ${await workerImage()}\nRUN apt-get update && apt-get install -y --no-install-recommends db5.3-util`;
  const out = await scratchFolder();
  const made = await docker.run(await dockerImage('berkeley', tools), ['sh', '-ec', script], {
    mounts: { '/out': out },
  });
  expect(made.status, made.stderr).toBe(0);
  for (const backend of ['sqlite', 'ndb', 'bdb_ro']) {
    const read = (path: string) =>
      existsSync(`${out}/${backend}${path}`) ? readFileSync(`${out}/${backend}${path}`) : undefined;
    const ours = installedRpms(read).map((one) => `${one.name} ${one.version} ${one.architecture} ${one.license}`);
    expect(ours.length).toBeGreaterThan(150);
    expect(ours.sort(), backend).toEqual(read('.txt')?.toString().match(/.+/g)?.sort());
  }
});
