import { expect, test } from 'vitest';
import { branch, leaf } from './elements.ts';
import { longXmlOf, xmlOf } from './xml.ts';

test.each([0, 1, 3])('an element with %d children has the same text in pieces', (count) => {
  const children = Array.from({ length: count }, (_, index) => branch('File', [leaf('Path', ` <${index}> `)]));
  expect([...longXmlOf('Files', children)].join('')).toBe(xmlOf([{ Files: children.flat() }]));
});
