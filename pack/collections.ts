/** `Map.groupBy`, which Node.js 20 lacks. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** `Iterator.prototype.map`, which Node.js 20 lacks. Each result is made when it is read, so none has to stay in memory. */
export function* mapLazily<Item, Result>(items: Iterable<Item>, change: (item: Item) => Result): Iterable<Result> {
  for (const item of items) yield change(item);
}

/** The items of all lists, each read when its turn comes. */
export function* chained<Item>(...lists: Iterable<Item>[]): Iterable<Item> {
  for (const list of lists) yield* list;
}

/** Each once, in the order in which they first appear. Objects are compared by their contents. */
export function unique<Item>(items: Iterable<Item>): Item[] {
  return [...new Map([...items].map((item) => [JSON.stringify(item), item])).values()];
}
