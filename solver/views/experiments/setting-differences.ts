import { OPTION_NAMES, type OptionOverrides } from "../../model/options.ts";
import type { VariableValue } from "../../model/problem.ts";
import type { NamedValues, NamedVariables } from "../../result.ts";

/** What a run was given besides its text and method. */
export interface Settings {
  readonly parameters: NamedValues;
  readonly options: OptionOverrides;
  readonly start?: NamedVariables | null;
}

export interface SettingRow {
  readonly kind: "parameter" | "option" | "start";
  readonly name: string;
  /** One a run; null where the run has no such setting. */
  readonly values: readonly (VariableValue | boolean | null)[];
  readonly differs: boolean;
}

type Layer = Readonly<Record<string, VariableValue | boolean | undefined>>;

function rowsOf(kind: SettingRow["kind"], layers: readonly Layer[], order: readonly string[] = []): SettingRow[] {
  const names = new Set([...order, ...layers.flatMap((layer) => Object.keys(layer))]);
  return [...names].flatMap((name) => {
    const values = layers.map((layer) => (Object.hasOwn(layer, name) ? (layer[name] ?? null) : null));
    if (values.every((value) => value === null)) return [];
    return [{ kind, name, values, differs: new Set(values.map((value) => JSON.stringify(value))).size > 1 }];
  });
}

/** Every parameter, option and starting value that any of the runs has, and whether they disagree on it. */
export function compareSettings(runs: readonly Settings[]): SettingRow[] {
  return [
    ...rowsOf(
      "parameter",
      runs.map((run) => run.parameters),
    ),
    ...rowsOf(
      "option",
      runs.map((run) => run.options),
      OPTION_NAMES,
    ),
    ...rowsOf(
      "start",
      runs.map((run) => run.start ?? {}),
    ),
  ];
}
