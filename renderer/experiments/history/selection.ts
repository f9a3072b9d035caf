/** Chosen runs, in the order chosen. It never changes: each step gives a new one. */
export class Selection {
  readonly ids: readonly string[];
  readonly #members: ReadonlySet<string>;
  /** The run last clicked, from which a range reaches. */
  readonly #anchor: string | undefined;

  constructor(ids: Iterable<string> = [], anchor?: string) {
    this.#members = new Set(ids);
    this.ids = [...this.#members];
    this.#anchor = anchor;
  }

  has(id: string): boolean {
    return this.#members.has(id);
  }

  with(ids: readonly string[], chosen: boolean, anchor?: string): Selection {
    const dropped = new Set(ids);
    return new Selection(chosen ? [...this.ids, ...ids] : this.ids.filter((id) => !dropped.has(id)), anchor);
  }

  /** Turns one run over. Given the rows on show, all from the run last clicked to this one follow it. */
  toggle(id: string, rows: readonly string[] = []): Selection {
    const [from, to] = [rows.indexOf(this.#anchor ?? id), rows.indexOf(id)];
    const range = from < 0 || to < 0 ? [id] : rows.slice(Math.min(from, to), Math.max(from, to) + 1);
    return this.with(range, !this.has(id), id);
  }
}
