/** Emits items in the order of `keys`, each as soon as those before it have come. */
export function inOrder<Item>(
  keys: readonly number[],
  emit: (item: Item) => void,
): { add: (key: number, item: Item) => void; flush: () => void } {
  const held = new Map<number, Item>();
  let next = 0;
  const release = (skipGaps: boolean): void => {
    for (; next < keys.length && (skipGaps || held.has(keys[next])); next++) {
      const item = held.get(keys[next]);
      held.delete(keys[next]);
      if (item !== undefined) emit(item);
    }
  };
  return {
    add(key, item) {
      held.set(key, item);
      release(false);
    },
    flush: () => release(true),
  };
}
