/** Does one piece of work at a time. Of those that arrive meanwhile, only the latest is done. */
export class Latest {
  readonly #patienceMs: number;
  #current: { readonly controller: AbortController; readonly began: number } | null = null;
  #waiting: ((proceed: boolean) => void) | null = null;

  /**
   * Overtaken work is aborted once it has taken `patienceMs`. Were it aborted at once, a slider that moves faster
   * than the solver answers would show nothing until it stopped.
   */
  constructor(patienceMs: number) {
    this.#patienceMs = patienceMs;
  }

  /** Null where the work was dropped or aborted. */
  async run<Value>(work: (signal: AbortSignal) => Promise<Value>): Promise<Value | null> {
    if (this.#current !== null && !(await this.#awaitTurn(this.#current.controller, this.#current.began))) return null;
    const controller = new AbortController();
    this.#current = { controller, began: performance.now() };
    try {
      const value = await work(controller.signal);
      return controller.signal.aborted ? null : value;
    } catch (error) {
      if (controller.signal.aborted) return null;
      throw error;
    } finally {
      this.#handOver();
    }
  }

  async #awaitTurn(controller: AbortController, began: number): Promise<boolean> {
    this.#waiting?.(false);
    const turn = new Promise<boolean>((resolve) => (this.#waiting = resolve));
    const timer = setTimeout(() => controller.abort(), Math.max(0, began + this.#patienceMs - performance.now()));
    return turn.finally(() => clearTimeout(timer));
  }

  #handOver(): void {
    if (this.#waiting === null) this.#current = null;
    this.#waiting?.(true);
    this.#waiting = null;
  }
}
