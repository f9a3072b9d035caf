/** The rows of a table that may be far longer than any medium shows. An array of rows is one. */
export interface Rows {
  readonly length: number;
  slice(from: number, to: number): readonly (readonly string[])[];
}

/** Only the rows that are asked for are written. */
export function lazyRows<Item>(items: readonly Item[], write: (item: Item) => readonly string[]): Rows {
  return { length: items.length, slice: (from, to) => items.slice(from, to).map(write) };
}
