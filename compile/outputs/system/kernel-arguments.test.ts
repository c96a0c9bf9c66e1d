import { expect, test } from 'vitest';
import { commandLine, withoutConsoles } from './kernel-arguments.ts';

test.each([
  [
    ['quiet splash', 'note="a console=ttyS1"'],
    'console=tty0 console=ttyS0 panic=10 quiet splash note="a console=ttyS1"',
  ],
  [['console=ttyS1,115200 quiet'], 'console=tty0 panic=10 console=ttyS1,115200 quiet'],
  [['console=tty1', 'console=hvc0'], 'console=ttyS0 panic=10 console=tty1 console=hvc0'],
])('%j gives the command line %s', (given, expected) => {
  expect(commandLine(given, 'ttyS0')).toBe(expected);
});

test("a test's machine keeps its own console and init's arguments", () => {
  expect(withoutConsoles(['console=ttyS1 a="b -- c"', 'd -- e'])).toEqual(['a="b -- c"', 'd']);
});
