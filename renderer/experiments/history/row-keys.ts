/** Keys for a table's rows. A run that comes takes the row of one that went, since filling a row costs less than making one. */
export class RowKeys {
  #keys = new Map<string, number>();
  #made = 0;

  /** A run that stays keeps its key. That of `focused` is never passed on, or the keyboard would land on another run. */
  assign(ids: readonly string[], focused: string | undefined): number[] {
    const free = [...this.#keys].filter(([id]) => id !== focused && !ids.includes(id)).map(([, key]) => key);
    this.#keys = new Map(ids.map((id) => [id, this.#keys.get(id) ?? free.shift() ?? this.#made++]));
    return [...this.#keys.values()];
  }
}
