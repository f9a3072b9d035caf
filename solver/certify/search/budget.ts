/** `mustStop` is asked after about this much work. A unit is one operation on one coefficient, roughly. */
const POLL_INTERVAL = 100_000;
/** No search is given up for lack of progress before this much work. */
const PATIENCE = 2e8;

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

  /** A test to be given the distance still to go: true once twice the work no longer halves it. */
  watchProgress(): (distance: number) => boolean {
    const start = this.#spent;
    let nextLook = PATIENCE / 2;
    let before = Infinity;
    return (distance) => {
      if (this.#spent - start < nextLook) return false;
      const isStuck = nextLook >= PATIENCE && !(distance < before / 2);
      [nextLook, before] = [2 * nextLook, distance];
      return isStuck;
    };
  }

  within<Value>(work: number, run: () => Value): Value {
    const outer = this.#limit;
    this.curtail(work);
    const value = run();
    this.#limit = outer;
    return value;
  }
}
