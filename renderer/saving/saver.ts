import { fingerprint } from "../../solver/language/text/fingerprint.ts";
import { pause } from "../api/latest.ts";

/** The first change is written at once, and while typing goes on, a write follows this soon after the last. */
const BETWEEN_WRITES_MS = 200;
/** Sending a text holds up the window for a time that grows with it, so a large one is sent less often. */
const CHARACTERS_PER_EXTRA_MS = 500;
const RETRY_MS = 2000;
/** The kinds of failure that the same write would meet again. */
const FINAL: readonly unknown[] = ["setting", "limit", "missing", "conflict"];

/** One text of one record. */
export interface Field {
  /** Fails with a conflict unless the stored text has one of the fingerprints. It may give what was stored instead. */
  readonly write: (text: string, replaces: readonly string[]) => Promise<string | undefined>;
  readonly read: () => Promise<string>;
}

export interface Failure {
  readonly message: string;
  /** Whether the record holds a version that this window has not seen. */
  readonly conflict: boolean;
}

export interface SaveState {
  readonly stored: string;
  readonly wanted: string;
  readonly failure: Failure | null;
}

/** Keeps a stored text in step with what is typed. Reads and writes never overlap, and a failed write is tried again. */
export class Saver {
  readonly #field: Field;
  readonly #report: (state: SaveState) => void;
  #state: SaveState;
  /** Of the texts sent since the last answer. A write may have arrived though its answer did not. */
  readonly #sent = new Set<string>();
  #turn: Promise<unknown> = Promise.resolve();
  #following = false;
  #refused: string | null = null;

  constructor(stored: string, field: Field, report: (state: SaveState) => void) {
    this.#state = { stored, wanted: stored, failure: null };
    this.#field = field;
    this.#report = report;
  }

  get saved(): boolean {
    return this.#state.stored === this.#state.wanted && this.#sent.size === 0;
  }

  update(wanted: string): void {
    this.#change({ wanted });
    if (!this.#following) void this.#follow();
  }

  /** Writes now, and tells whether that worked. */
  flush(): Promise<boolean> {
    return this.#inTurn(() => this.#writeWanted());
  }

  /** For a page that is closing, and cannot wait its turn. */
  writeAtOnce(): void {
    if (!this.saved) this.#send(this.#state.wanted).catch(() => null);
  }

  /** Takes over what was stored from elsewhere, unless there are changes here. */
  catchUp(mayAdopt: () => boolean = () => true): Promise<void> {
    return this.#inTurn(async () => {
      const stored = this.saved ? await this.#field.read() : null;
      if (stored !== null && this.saved && mayAdopt()) this.#change({ stored, wanted: stored });
    });
  }

  /** Ends a conflict with one of the two versions. `keep` is given the other first. */
  async resolve(winner: "mine" | "stored", keep?: (loser: string) => Promise<unknown>): Promise<void> {
    await this.#inTurn(async () => {
      const stored = await this.#field.read();
      await keep?.(winner === "mine" ? stored : this.#state.wanted);
      this.#forgetFailure({ stored, wanted: winner === "mine" ? this.#state.wanted : stored });
    });
    this.update(this.#state.wanted);
  }

  /** Gives up what could not be written. */
  discard(): void {
    this.#forgetFailure({ wanted: this.#state.stored });
  }

  #forgetFailure(change: Partial<SaveState>): void {
    this.#sent.clear();
    this.#refused = null;
    this.#change({ ...change, failure: null });
  }

  #change(change: Partial<SaveState>): void {
    this.#report((this.#state = { ...this.#state, ...change }));
  }

  #inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const done = this.#turn.then(work);
    this.#turn = done.catch(() => null);
    return done;
  }

  async #follow(): Promise<void> {
    this.#following = true;
    do {
      const retrying = !(await this.flush()) && this.#refused === null;
      const extra = Math.floor(this.#state.stored.length / CHARACTERS_PER_EXTRA_MS);
      await pause(retrying ? RETRY_MS : BETWEEN_WRITES_MS + extra);
    } while (this.saved ? this.#state.failure !== null : this.#state.wanted !== this.#refused);
    this.#following = false;
  }

  #send(text: string): Promise<string | undefined> {
    const replaces = [fingerprint(this.#state.stored), ...this.#sent];
    this.#sent.add(fingerprint(text));
    return this.#field.write(text, replaces);
  }

  async #writeWanted(): Promise<boolean> {
    const text = this.#state.wanted;
    try {
      const stored = (this.saved ? text : await this.#send(text)) ?? text;
      this.#forgetFailure({ stored, wanted: this.#state.wanted === text ? stored : this.#state.wanted });
      return true;
    } catch (error) {
      const kind = error instanceof Error && "kind" in error ? error.kind : undefined;
      this.#refused = FINAL.includes(kind) ? text : null;
      const message = error instanceof Error ? error.message : String(error);
      this.#change({ failure: { message, conflict: kind === "conflict" } });
      return false;
    }
  }
}
