import { OPTION_NAMES, type OptionOverrides } from "../../model/options.ts";
import type { VariableValue } from "../../model/problem.ts";
import type { DataReference, NamedValues, NamedVariables } from "../../result.ts";

/** What a run was given besides its text and method. */
export interface Settings {
  readonly parameters: NamedValues;
  readonly options: OptionOverrides;
  readonly data?: readonly DataReference[];
  readonly start?: NamedVariables | null;
}

export interface SettingRow {
  readonly kind: "parameter" | "data" | "option" | "start";
  readonly name: string;
  /** One a run; null where the run has no such setting. */
  readonly values: readonly (VariableValue | boolean | string | null)[];
  readonly differs: boolean;
}

type Layer = Readonly<Record<string, VariableValue | boolean | string | undefined>>;

/** A file may have changed under its name, so the start of its hash goes with it. */
export const describeData = ({ file, hash }: DataReference): string => `${file} (${hash.slice(0, 6)})`;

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
      "data",
      runs.map(({ data = [] }) => Object.fromEntries(data.map((each) => [each.name, describeData(each)]))),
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
