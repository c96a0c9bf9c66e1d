/** Every map of fixed keys within a value of a recipe, however deep. A map whose keys the user chooses has no prototype. */
export function recordsIn(value: unknown): object[] {
  if (typeof value !== 'object' || value === null) return [];
  const isRecord = Object.getPrototypeOf(value) !== null && !Array.isArray(value);
  return [...(isRecord ? [value] : []), ...Object.values(value).flatMap(recordsIn)];
}
