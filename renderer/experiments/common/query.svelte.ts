import { activity } from "../../api/activity.svelte.ts";
import { latestOnly, pause } from "../../api/latest.ts";
import { messageOf } from "../../ui/toasts.svelte.ts";

/** Between refreshes a query rests this many times as long as it took, so that watching a sweep does not slow it. */
const REST_FACTOR = 4;
const LEAST_REST_MS = 150;
const MOST_REST_MS = 10_000;

interface Outcome<Input, Value> {
  readonly input: Input;
  readonly value?: Value;
  readonly error?: string;
}

/**
 * Data that follows a reactive input: it is loaded at once when the input changes, and again when the history does.
 * The last value stays on show meanwhile. To be made while a component starts.
 */
export class Query<Input, Value> {
  #outcome = $state.raw<Outcome<Input, Value>>();
  #wanted = $state.raw<Input>();
  #lastTurn = Promise.resolve(0);

  constructor(input: () => Input, load: (input: Input) => Promise<Value>, { followsHistory = true } = {}) {
    const current = $derived.by(input);
    $effect(() => {
      const wanted = current;
      let live = true;
      this.#wanted = wanted;
      const refresh = latestOnly<number>(async () => {
        // One load at a time, so that quick typing does not queue a request for every key.
        const turn = this.#lastTurn.then(() => (live ? this.#load(wanted, load, () => live) : 0));
        this.#lastTurn = turn;
        await pause(Math.min(Math.max(LEAST_REST_MS, REST_FACTOR * (await turn)), MOST_REST_MS));
      });
      $effect(() => refresh(followsHistory ? activity.historyVersion : 0));
      return () => (live = false);
    });
  }

  /** Gives the milliseconds that it took. */
  async #load(input: Input, load: (input: Input) => Promise<Value>, isWanted: () => boolean): Promise<number> {
    const began = performance.now();
    const outcome = await load(input).then(
      (value) => ({ value }),
      (error: unknown) => ({ error: messageOf(error) }),
    );
    if (isWanted()) this.#outcome = { input, ...outcome };
    return performance.now() - began;
  }

  get value(): Value | undefined {
    return this.#outcome?.value;
  }

  get error(): string | undefined {
    return this.#outcome?.error;
  }

  /** Whether what is on show belongs to an earlier input. */
  get loading(): boolean {
    return this.#outcome === undefined || this.#outcome.input !== this.#wanted;
  }
}
