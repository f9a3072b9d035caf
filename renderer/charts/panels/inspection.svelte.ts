import type { InspectAnswer, InspectRequest } from "../../../solver/views/inspect/types.ts";
import { inspect } from "../../api/inspect.ts";
import { latestOnly } from "../../api/latest.ts";
import { messageOf } from "../../ui/toasts.svelte.ts";

/** A request, with whatever else must be shown in step with its answer. */
interface Question {
  readonly request: InspectRequest;
}

/**
 * Keeps a picture's data up to date with a reactive question, for as long as the component that made it lives.
 * One request is under way at a time, and the last answer stays on show until the next has come.
 */
export class Inspection<Asked extends Question> {
  shown = $state.raw<(Asked & { readonly answer: InspectAnswer<Asked["request"]> }) | null>(null);
  fault = $state<string | null>(null);
  #current: Asked | null = null;

  constructor(question: () => Asked | null) {
    const ask = latestOnly((asked: Asked) => this.#ask(asked));
    $effect(() => {
      this.#current = question();
      if (this.#current) ask(this.#current);
      return () => (this.#current = null);
    });
  }

  async #ask(asked: Asked): Promise<void> {
    if (!this.#current) return;
    try {
      this.shown = { ...asked, answer: await inspect<Asked["request"]>(asked.request) };
      this.fault = null;
    } catch (error) {
      if (asked !== this.#current) return;
      this.shown = null;
      this.fault = messageOf(error);
    }
  }
}
