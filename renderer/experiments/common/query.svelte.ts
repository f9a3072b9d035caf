import { untrack } from "svelte";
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

  constructor(input: () => Input, load: (input: Input) => Promise<Value>, { followsHistory = true } = {}) {
    const current = $derived.by(input);
    $effect(() => {
      const wanted = current;
      let live = true;
      this.#wanted = wanted;
      const refresh = latestOnly<number>(async () => {
        if (!live) return;
        const began = performance.now();
        const outcome = await untrack(() => load(wanted)).then(
          (value) => ({ value }),
          (error: unknown) => ({ error: messageOf(error) }),
        );
        if (live) this.#outcome = { input: wanted, ...outcome };
        await pause(Math.min(Math.max(LEAST_REST_MS, REST_FACTOR * (performance.now() - began)), MOST_REST_MS));
      });
      $effect(() => refresh(followsHistory ? activity.historyVersion : 0));
      return () => (live = false);
    });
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
