import type { Rectangle } from "../../certify/branch/search.ts";

/** How far a global search had come. Values are in the user's sense, and null where there is none yet. */
export interface SearchProgress {
  /** Milliseconds since solving began. */
  readonly timeMs: number;
  /** How many boxes it had examined. */
  readonly boxes: number;
  /** The best feasible value found. */
  readonly objective: number | null;
  /** No feasible point does better. */
  readonly bound: number | null;
}

/** What a result keeps of a global search. */
export interface SearchRecord {
  readonly boxes: number;
  /** The objective and the bound closing in, thinned to about a hundred entries. */
  readonly trace: readonly SearchProgress[];
  /** The scalar variables that need bounds before the search can finish. */
  readonly needBounds?: readonly string[];
  /** For two variables, the first few hundred boxes with no feasible point that is better than the answer by the gap. */
  readonly ruledOut?: { readonly names: readonly [string, string]; readonly boxes: readonly Rectangle[] };
}

const MOST_ENTRIES = 128;

/** Keeps every step at first, and ever fewer of them as they add up. The last is always kept. */
export class Trace {
  #entries: SearchProgress[] = [];
  #last: SearchProgress | undefined;
  #stride = 1;
  #skipped = 0;

  get entries(): SearchProgress[] {
    return this.#last && this.#last !== this.#entries.at(-1) ? [...this.#entries, this.#last] : this.#entries;
  }

  add(progress: SearchProgress): void {
    const hasImproved = progress.objective !== this.#last?.objective;
    this.#last = progress;
    if (!hasImproved && ++this.#skipped < this.#stride) return;
    this.#skipped = 0;
    if (this.#entries.push(progress) < MOST_ENTRIES) return;
    this.#entries = this.#entries.filter((_, k) => k % 2 === 0);
    this.#stride *= 2;
  }
}
