import { expect, test } from 'vitest';
import { withDestdir } from './destdir.ts';

test.each([
  ['install -D a $DESTDIR/usr/bin/a', true],
  ['make install DESTDIR="${DESTDIR}"', true],
  ['make install MY_DESTDIR=/x ROOT=$DESTDIR', true],
  ['make install PREFIX=$PWD/out', false],
  ['DESTDIR=$PWD/out; make install PREFIX=$DESTDIR', false],
  ['make install PREFIX=${DESTDIR:-out}', false],
  ['echo $DESTDIRS', false],
])('whether "%s" has $DESTDIR', (command, expected) => {
  expect(withDestdir({ command }, '/build').env !== undefined).toBe(expected);
});

test("an edit's path starts at $DESTDIR, from whichever folder", () => {
  const step = withDestdir({ dir: 'src/lib', remove: ['$DESTDIR/etc/a', 'b/$DESTDIR'] }, '/build');
  expect(step.remove).toEqual(['../../../tinsmith-destdir/etc/a', 'b/$DESTDIR']);
});
