export const LONG_POLL_MS = 20_000;

/** Changes this close together go out in one answer. */
const GATHER_MS = 25;
/** A sweep can end thousands of runs a second, and the window lists the history again at each change. */
const HISTORY_INTERVAL_MS = 500;

/** The promise's value, or null once the time is up. */
export async function within<Value>(milliseconds: number, promise: Promise<Value>): Promise<Value | null> {
  const timeUp = Promise.withResolvers<null>();
  const timer = setTimeout(timeUp.resolve, milliseconds, null).unref();
  try {
    return await Promise.race([promise, timeUp.promise]);
  } finally {
    clearTimeout(timer);
  }
}

/** The counters that long polls wait on. They start from the clock, so that they also grow across a restart. */
export class Changes {
  version = Date.now();
  historyVersion = this.version;
  #next = Promise.withResolvers<undefined>();
  #announcement: NodeJS.Timeout | undefined;
  #historyDue = false;

  note(): void {
    this.version++;
    this.#announcement ??= setTimeout(() => this.release(), GATHER_MS).unref();
  }

  noteHistory(): void {
    this.historyVersion++;
    this.note();
  }

  noteHistorySoon(): void {
    this.note();
    if (this.#historyDue) return;
    this.#historyDue = true;
    setTimeout(() => {
      this.#historyDue = false;
      this.noteHistory();
    }, HISTORY_INTERVAL_MS).unref();
  }

  /** Returns once the version differs from `after`, or the poll is over. */
  async wait(after?: number): Promise<void> {
    if (after === this.version || this.#announcement !== undefined) await within(LONG_POLL_MS, this.#next.promise);
  }

  /** Answers every poll now. */
  release(): void {
    clearTimeout(this.#announcement);
    this.#announcement = undefined;
    this.#next.resolve(undefined);
    this.#next = Promise.withResolvers();
  }
}
