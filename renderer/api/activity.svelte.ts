import type { Activity } from "../../main/api/contract.ts";
import { call } from "./client.ts";
import { pause } from "./latest.ts";

const RETRY_MS = 1500;
const IDLE: Activity = { version: -1, historyVersion: 0, runs: [], sweeps: [], storageFault: null };

/** What the application is doing, kept up to date by long polling. Each field wakes only those who read it. */
class ActivityFeed {
  #latest = $state.raw(IDLE);
  connected = $state(true);
  readonly runs = $derived(this.#latest.runs);
  readonly sweeps = $derived(this.#latest.sweeps);
  /** Changes when stored runs or sweeps do. */
  readonly historyVersion = $derived(this.#latest.historyVersion);
  readonly storageFault = $derived(this.#latest.storageFault);

  async follow(): Promise<never> {
    for (;;) {
      try {
        this.#latest = await call(
          "activity.wait",
          this.#latest === IDLE || !this.connected ? {} : { after: this.#latest.version },
        );
        this.connected = true;
      } catch {
        this.connected = false;
        await pause(RETRY_MS);
      }
    }
  }
}

export const activity = new ActivityFeed();
