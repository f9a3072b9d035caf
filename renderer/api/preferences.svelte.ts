import { untrack } from "svelte";
import { SvelteMap } from "svelte/reactivity";
import type { Json } from "../../main/api/contract.ts";
import { ApiError, call } from "./client.ts";
import { latestOnly, pause } from "./latest.ts";

const RETRY_MS = 2000;

/** Small choices that outlive the window. They are in the database, since a browser's storage is tied to one port. */
class Preferences {
  readonly #values = new SvelteMap<string, Json>();
  readonly #savers: Record<string, () => void> = Object.create(null);

  async load(): Promise<void> {
    for (const [key, value] of Object.entries(await call("preferences.get", {}))) this.#values.set(key, value);
  }

  /** What was stored under the key, where it is of the fallback's kind. */
  get<Value>(key: string, fallback: Value): Value {
    const value = this.#values.get(key) ?? null;
    const fits = value !== null && typeof value === typeof fallback && Array.isArray(value) === Array.isArray(fallback);
    return fits ? (value as Value) : fallback;
  }

  set(key: string, value: Json): void {
    this.#values.set(key, value);
    this.#savers[key] ??= latestOnly(() => this.#store(key));
    this.#savers[key]();
  }

  /** The frame already tells of failing storage, and the choice holds meanwhile. */
  async #store(key: string): Promise<void> {
    const isPassing = (error: unknown): boolean =>
      error instanceof ApiError && ["unreachable", "storage"].includes(error.kind);
    const write = (): Promise<unknown> =>
      call("preferences.set", { key, value: untrack(() => this.#values.get(key)) ?? null }, { keepalive: true });
    while (await write().then(() => false, isPassing)) await pause(RETRY_MS);
  }
}

export const preferences = new Preferences();
