import { POLL_INTERVAL } from "../kernels/codes.ts";

/** Counts work, so that a hopeless proof ends at the same point on every machine. */
export class Budget {
  readonly #mustStop: () => boolean;
  #spent = 0;
  #limit = Infinity;
  #nextPoll = POLL_INTERVAL;
  #stopped = false;

  constructor(mustStop: () => boolean) {
    this.#mustStop = mustStop;
  }

  get spent(): number {
    return this.#spent;
  }

  get exhausted(): boolean {
    return this.#stopped || this.#spent > this.#limit;
  }

  spend(work: number): void {
    this.#spent += work;
    if (this.#spent < this.#nextPoll) return;
    this.#nextPoll = this.#spent + POLL_INTERVAL;
    this.#stopped ||= this.#mustStop();
  }

  /** Allows no more than this from now on, until the `within` that is running ends. */
  curtail(work: number): void {
    this.#limit = Math.min(this.#limit, this.#spent + work);
  }

  within<Value>(work: number, run: () => Value): Value {
    const outer = this.#limit;
    this.curtail(work);
    const value = run();
    this.#limit = outer;
    return value;
  }
}
