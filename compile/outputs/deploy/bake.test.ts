import { expect, test } from 'vitest';
import { bakeFile } from './bake.ts';

const bake = (args) =>
  bakeFile([{ name: 'a', target: 'a', reference: 'localhost/a:1' }], { recipe: 'recipe.yml', args });

test('the file has the build arguments, and refuses one that is plainly a secret without showing it', () => {
  expect(bake({ VERSION: '1.2.3-beta', USE_TOKEN: 'true' })).toContain('"VERSION" = "1.2.3-beta"');
  expect(() => bake({ API_TOKEN: 'hunter2!' })).toThrow(/^(?!.*hunter2).*secret argument API_TOKEN/);
});
