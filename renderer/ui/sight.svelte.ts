import { untrack } from "svelte";
import type { Attachment } from "svelte/attachments";

/** Longer than the gap between the answers of a moving slider. */
const REST_MS = 200;

/** A value for a part of the page. Scrolled out of sight, the part takes a new value only once that has come to rest. */
export class Sighted<Value> {
  #isInSight = $state(true);
  #rested = $state.raw() as Value;
  readonly #read: () => Value;

  constructor(read: () => Value) {
    this.#read = read;
    this.#rested = untrack(read);
    $effect(() => {
      const value = read();
      if (this.#isInSight) return void (this.#rested = value);
      const timer = setTimeout(() => (this.#rested = value), REST_MS);
      return () => clearTimeout(timer);
    });
  }

  get current(): Value {
    return this.#isInSight ? this.#read() : this.#rested;
  }

  /** To be attached to the part's element. */
  readonly watch: Attachment = (element) => {
    const observer = new IntersectionObserver(
      (entries) => (this.#isInSight = entries[entries.length - 1].isIntersecting),
    );
    observer.observe(element);
    return () => observer.disconnect();
  };
}
