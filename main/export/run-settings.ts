/** The parameters and options that tell one run from another. */
import type { AxisValue, Run } from "../../db/records.ts";
import { OPTION_NAMES, OPTIONS } from "../../solver/model/options.ts";

/**
 * By `param.NAME` and `option.NAME`: every scalar parameter, the lists that were overridden (the others are data),
 * and every option.
 */
export function settingsOf({ request, result }: Run): Map<string, AxisValue> {
  const scalars = Object.entries(result?.parameters ?? {}).filter(([, value]) => typeof value === "number");
  const parameters = [...scalars, ...Object.entries(request.parameters ?? {})];
  const options = Object.entries(result?.options ?? request.options ?? {});
  return new Map<string, AxisValue>([
    ...parameters.map(([name, value]) => [`param.${name}`, value] as const),
    ...options.map(([name, value]) => [`option.${name}`, value] as const),
  ]);
}

const DEFAULTS = new Map<string, AxisValue>(OPTION_NAMES.map((name) => [`option.${name}`, OPTIONS[name].default]));

export function isDefault(key: string, value: AxisValue): boolean {
  return DEFAULTS.get(key) === value;
}

/** Finds the settings that take more than one value among the runs of one problem. */
export class VaryingSettings {
  readonly #first = new Map<string, string>();
  /** By problem, the lists that its first run overrode. */
  readonly #firstLists = new Map<string, string[]>();
  readonly keys = new Set<string>();

  add(run: Run): void {
    const settings = [...settingsOf(run)];
    for (const [key, value] of settings) {
      const [slot, text] = [`${key} ${run.problem}`, String(value)];
      if (!this.#first.has(slot)) this.#first.set(slot, text);
      else if (this.#first.get(slot) !== text) this.keys.add(key);
    }
    this.#addLists(
      run.problem,
      settings.filter(([, value]) => Array.isArray(value)).map(([key]) => key),
    );
  }

  /** A list is a setting only where it was overridden, so it also varies where just some of the runs have it. */
  #addLists(problem: string, lists: string[]): void {
    const first = this.#firstLists.get(problem) ?? lists;
    this.#firstLists.set(problem, first);
    for (const key of [...first, ...lists]) if (first.includes(key) !== lists.includes(key)) this.keys.add(key);
  }
}

/** The name as the user knows it. */
export function settingName(key: string): string {
  return key.slice(key.indexOf(".") + 1);
}
