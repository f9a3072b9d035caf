import { SvelteMap } from "svelte/reactivity";
import type { Json } from "../../main/api/contract.ts";
import { call } from "./client.ts";
import { latestOnly } from "./latest.ts";

/** Small choices that outlive the window. They are in the database, since a browser's storage is tied to one port. */
class Preferences {
  readonly #values = new SvelteMap<string, Json>();
  readonly #savers: Record<string, (value: Json) => void> = Object.create(null);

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
    this.#savers[key] ??= latestOnly(async (latest: Json) => {
      // The frame already tells of failing storage, and the choice holds while the window is open.
      await call("preferences.set", { key, value: latest }).catch(() => null);
    });
    this.#savers[key](value);
  }
}

export const preferences = new Preferences();
