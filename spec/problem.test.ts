import { expect, test } from 'vitest';
import { blame, blameAsync, RecipeError } from './problem.ts';
import { text } from './shapes/index.ts';

const at = { file: { name: 'recipe.yml', text: 'a' }, line: 1, endLine: 1 };
const bug = () => undefined.member;

test("a parser's refusal is blamed on the recipe", () => {
  expect(() => blame(at, () => JSON.parse('{'))).toThrow(RecipeError);
});

test('a bug is not passed off as a fault of the recipe', async () => {
  expect(() => blame(at, bug)).toThrow(TypeError);
  await expect(blameAsync(at, async () => bug())).rejects.toThrow(TypeError);
  expect(() => text({ check: bug }).read({ kind: 'scalar', text: 'a', at }, { key: 'a', at })).toThrow(/^Cannot read/);
});
