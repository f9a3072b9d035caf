import type { Inspected } from "../../../main/api/contract.ts";
import type { InspectAnswer, InspectRequest } from "../../../solver/views/inspect/types.ts";
import { keptPicture, livePictures, type LivePicture } from "../../api/ahead.ts";
import { askFor } from "../../api/inspect.ts";
import { latestOnly } from "../../api/latest.ts";
import { messageOf } from "../../ui/toasts.svelte.ts";

/** A request, with whatever else must be shown in step with its answer. */
interface Asking {
  readonly request: InspectRequest;
}

/**
 * Keeps a picture's data up to date with a reactive request, for as long as the component that made it lives.
 * One request is under way at a time, and the last answer stays on show until the next has come.
 */
export class Inspection<Asked extends Asking> {
  shown = $state.raw<(Asked & { readonly answer: InspectAnswer<Asked["request"]> }) | null>(null);
  fault = $state<string | null>(null);
  readonly #live: LivePicture = { request: null, ms: 0 };
  /** Counts the requests, so that a late answer cannot displace one that came with its result. */
  #asked = 0;
  #answered = 0;

  constructor(asking: () => Asked | null) {
    const fetch = latestOnly(([asked, turn]: [Asked, number]) => this.#fetch(asked, turn));
    $effect(() => {
      const asked = asking();
      if (!asked) return;
      const [turn, kept] = [++this.#asked, keptPicture(asked.request)];
      this.#live.request = asked.request;
      livePictures.add(this.#live);
      if (kept) this.#take(asked, turn, kept);
      else fetch([asked, turn]);
      return () => livePictures.delete(this.#live);
    });
  }

  async #fetch(asked: Asked, turn: number): Promise<void> {
    if (!livePictures.has(this.#live) || turn < this.#answered) return;
    const outcome = await askFor(asked.request).catch((error: unknown) => ({ fault: messageOf(error), ms: Infinity }));
    this.#take(asked, turn, outcome);
  }

  #take(asked: Asked, turn: number, outcome: Inspected): void {
    this.#live.ms = outcome.ms;
    if (turn < this.#answered || ("fault" in outcome && turn < this.#asked)) return;
    this.#answered = turn;
    this.fault = "fault" in outcome ? outcome.fault : null;
    this.shown = "fault" in outcome ? null : { ...asked, answer: outcome.answer as InspectAnswer<Asked["request"]> };
  }
}
