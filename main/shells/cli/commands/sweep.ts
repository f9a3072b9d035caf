import type { Run, SweepPlan } from "../../../../db/records.ts";
import { isOptionName, METHOD_NAMES, type MethodName } from "../../../../solver/model/options.ts";
import { formatDuration, formatNumber, MISSING } from "../../../../solver/numeric/format.ts";
import { checkAxes, describePlan, planSweep } from "../../../workbench/sweeps/plan.ts";
import type { AxisRequest } from "../../../workbench/types.ts";
import { type Context, Refusal } from "../context.ts";
import { loadFiles, type ProblemFile } from "../files.ts";
import { readSettings, readSwaps, type SettingFlags, splitAssignment } from "../settings.ts";
import { describeValue } from "../summary.ts";
import { runSweep, type SweepingFlags } from "../sweeping.ts";
import { rowPrinter } from "../table.ts";

interface Flags extends SettingFlags, SweepingFlags {
  readonly vary?: readonly string[];
  readonly method?: readonly MethodName[];
  readonly name?: string;
}

function readMethods(text: string): MethodName[] {
  return text.split(",").map((word) => {
    const method = METHOD_NAMES.find((name) => name === word.trim());
    if (method === undefined)
      throw new Refusal(`There is no method "${word}". The methods are ${METHOD_NAMES.join(", ")}.`);
    return method;
  });
}

/** A problem's own parameter wins over an option of the same name, which can then be had as `option.NAME`. */
function readAxes(
  texts: readonly string[],
  files: readonly ProblemFile[],
): { vary: AxisRequest[]; methods: MethodName[] } {
  const parameterNames = new Set(files.flatMap(({ reading }) => reading.parameterNames));
  const vary: AxisRequest[] = [];
  const methods: MethodName[] = [];
  for (const [name, values] of texts.map((text) => splitAssignment("--vary", text))) {
    if (parameterNames.has(name)) vary.push({ kind: "parameter", name, values });
    else if (name === "method") methods.push(...readMethods(values));
    else if (isOptionName(name) || name.includes("."))
      vary.push({ kind: "option", name: name.replace(/^option\./, ""), values });
    else vary.push({ kind: "parameter", name, values });
  }
  return { vary, methods };
}

/** Rows are printed as they come, so the columns' widths are taken from the plan. */
function tablePrinter({ problems, methods, axes }: SweepPlan): (run: Run) => void {
  const widest = (texts: readonly string[]): number => texts.reduce((width, text) => Math.max(width, text.length), 0);
  const printCells = rowPrinter([
    { heading: "Problem", width: widest(problems.map(({ name }) => name)) },
    { heading: "Method", width: widest(methods) },
    ...axes.map(({ name, values }) => ({
      heading: name,
      numeric: true,
      width: widest(values.map(describeValue)),
    })),
    { heading: "Status", width: 10 },
    { heading: "Objective", numeric: true, width: 15 },
    { heading: "Verdict", width: 8 },
    { heading: "Time", numeric: true, width: 8 },
    { heading: "" },
  ]);
  return ({ problem, method, sweep: place, status, objective, verdict, totalMs, message }) => {
    const outcome = [
      status,
      formatNumber(objective),
      verdict ?? MISSING,
      formatDuration(totalMs),
      status === "error" ? message.split("\n")[0] : "",
    ];
    printCells([problem, method, ...(place?.varied ?? []).map(({ value }) => describeValue(value)), ...outcome]);
  };
}

export async function sweep(context: Context, paths: readonly string[], flags: Flags): Promise<number> {
  const settings = readSettings(flags);
  const files = await loadFiles(context, paths, settings, readSwaps(flags));
  const { vary, methods } = readAxes(flags.vary ?? [], files);
  const problems = files.map(({ name, text, data }) => ({ name, text, ...(data && { data }) }));
  const plan = planSweep({ problems, methods: [...(flags.method ?? []), ...methods], vary, ...settings });
  for (const { name, reading } of files) checkAxes(plan, name, reading);
  const draft = { name: flags.name?.trim() || describePlan(plan), kind: "sweep", plan } as const;
  return runSweep(
    context,
    { draft, readings: files.map(({ reading }) => reading), printRow: tablePrinter(plan) },
    flags,
  );
}
