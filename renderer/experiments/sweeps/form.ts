import type {
  Axis,
  AxisKind,
  AxisRequest,
  Source,
  SweepOutline,
  SweepPlan,
  SweepRequest,
} from "../../../main/api/contract.ts";
import { formatLevel, shortenLevel } from "../../../solver/views/experiments/series.ts";
import type { MethodName } from "../../../solver/model/options.ts";
import { formatCount } from "../../../solver/numeric/format.ts";

/** One line of "Vary". `target` is a kind and a name, such as `parameter c`, or empty while none is chosen. */
export interface VaryRow {
  target: string;
  values: string;
}

export interface SweepForm {
  name: string;
  /** Keys of the chosen problems. */
  problems: readonly string[];
  /** The texts of the sweep that the form was copied from. */
  copied: readonly Source[];
  methods: readonly MethodName[];
  rows: VaryRow[];
}

export const targetOf = (kind: AxisKind, name: string): string => `${kind} ${name}`;
export const problemKey = (origin: "library" | "gallery" | "copied", id: string | number): string => `${origin} ${id}`;

export function blankForm(problems: readonly string[] = []): SweepForm {
  return { name: "", problems, copied: [], methods: ["auto"], rows: [{ target: "", values: "" }] };
}

/** The plan's axes, and an axis of one value for each setting common to all its runs. */
function axesOf({ axes, parameters, options }: SweepPlan): Axis[] {
  const fixed = (kind: AxisKind, settings: object): Axis[] =>
    Object.entries(settings).map(([name, value]) => ({ kind, name, values: [value] }));
  return [...axes, ...fixed("parameter", parameters), ...fixed("option", options)];
}

/** The form that starts the same sweep. */
export function formOf(plan: SweepPlan): SweepForm {
  const { problems, methods } = plan;
  const rows = axesOf(plan).map(({ kind, name, values }) => ({
    target: targetOf(kind, name),
    values: values.map(formatLevel).join(", "),
  }));
  return { name: "", problems: problems.map((_, i) => problemKey("copied", i)), copied: problems, methods, rows };
}

/** Null for a line that is not filled in. */
export function axisOfRow({ target, values }: VaryRow): AxisRequest | null {
  const [kind, name] = target.split(" ");
  return (kind === "parameter" || kind === "option") && values.trim() !== "" ? { kind, name, values } : null;
}

/** What the user has yet to fill in, or null. A wholly blank line is passed over. */
export function whatIsMissing({ problems, methods, rows }: SweepForm): string | null {
  if (problems.length === 0) return "Choose a problem.";
  if (methods.length === 0) return "Choose a method.";
  const unfinished = rows.find((row) => axisOfRow(row) === null && (row.target !== "" || row.values.trim() !== ""));
  if (unfinished === undefined) return null;
  return unfinished.target === "" ? "Choose what to vary." : `Give values for ${unfinished.target.split(" ")[1]}.`;
}

export function requestOf({ name, methods, rows }: SweepForm, problems: readonly Source[]): SweepRequest {
  return { name: name.trim() || undefined, problems, methods, vary: rows.flatMap((row) => axisOfRow(row) ?? []) };
}

/** Of a long list, both ends. */
function listValues({ values }: Axis): string {
  const shown = values.length > 8 ? [...values.slice(0, 4), "…", ...values.slice(-2)] : values;
  return shown.map(shortenLevel).join(", ");
}

export function describeValues(axis: Axis): string {
  return `${formatCount(axis.values.length, "value")}: ${listValues(axis)}`;
}

/** Such as `2 problems × 5 values of c`. */
export function describeProduct({ problems, methods = [] }: SweepRequest, { axes }: SweepOutline): string {
  const values = axes.map(({ name, values }) => `${formatCount(values.length, "value")} of ${name}`);
  return [formatCount(problems.length, "problem"), formatCount(methods.length, "method"), ...values].join(" × ");
}

/** Such as `watson-14 · auto, spg · c = 1, 2, 3`. */
export function describePlan(plan: SweepPlan): string {
  const axes = axesOf(plan).map((axis) => `${axis.name} = ${listValues(axis)}`);
  const problems =
    plan.problems.length > 3
      ? formatCount(plan.problems.length, "problem")
      : plan.problems.map(({ name }) => name).join(", ");
  return [problems, plan.methods.join(", "), ...axes].join(" · ");
}
