import { pause } from "../api/latest.ts";

/** The first change is written at once, and while typing goes on, a write follows this soon after the last. */
const BETWEEN_WRITES_MS = 200;
/** Sending a text holds up the window for a time that grows with it, so a large one is sent less often. */
const CHARACTERS_PER_EXTRA_MS = 500;
const RETRY_MS = 2000;

/** Keeps the stored draft in step with the editor. Writes never overlap, and a failed one is tried again. */
export class DraftSaver {
  readonly #write: (text: string) => Promise<unknown>;
  readonly #report: (failure: unknown) => void;
  #stored: string;
  #wanted: string;
  #writing: Promise<boolean> = Promise.resolve(true);
  #following = false;

  /** `report` hears of each write: its error, or null. */
  constructor(stored: string, write: (text: string) => Promise<unknown>, report: (failure: unknown) => void) {
    this.#stored = this.#wanted = stored;
    this.#write = write;
    this.#report = report;
  }

  get saved(): boolean {
    return this.#stored === this.#wanted;
  }

  update(text: string): void {
    this.#wanted = text;
    if (!this.#following) void this.#follow();
  }

  /** Writes now, and tells whether that worked. */
  flush(): Promise<boolean> {
    return (this.#writing = this.#writing.then(() => this.#writeWanted()));
  }

  async #follow(): Promise<void> {
    this.#following = true;
    for (let worked = false; !worked || !this.saved;) {
      worked = await this.flush();
      await pause(worked ? BETWEEN_WRITES_MS + Math.floor(this.#stored.length / CHARACTERS_PER_EXTRA_MS) : RETRY_MS);
    }
    this.#following = false;
  }

  async #writeWanted(): Promise<boolean> {
    const text = this.#wanted;
    try {
      if (!this.saved) await this.#write(text);
    } catch (error) {
      this.#report(error);
      return false;
    }
    this.#stored = text;
    this.#report(null);
    return true;
  }
}
