import { expect, test } from 'vitest';
import { pack, relationsIn } from '../../../test/harness/packing.ts';

test("a program gets the distro's library beside a private one, although another has a private copy of it", async () => {
  const steps = `D=$DESTDIR; mkdir -p $D/usr/bin $D/usr/lib/a $D/usr/lib/b
    library() { echo 'int f(void) { return 0; }' | cc -xc - -shared -Wl,-soname,$2 -o $D/usr/lib/$1/$2; }
    program() { echo 'int main(void) { return 0; }' | cc -xc - -xnone -Wl,--no-as-needed,-rpath,/usr/lib/$1 $D/usr/lib/$1/* $2 -o $D/usr/bin/$1; }
    library a libz.so.1; library a libacl.so.1; program a
    library b libinner.so.1; program b -l:libz.so.1`;
  const { fileOf } = await pack('deb', '', steps);
  expect(relationsIn('deb', fileOf()).map((one) => one.split(' ')[0])).toEqual(['libc6', 'zlib1g']);
});
