/** From a request to a checked plan, and from a position in the plan to a run. */
import { type Axis, countRuns, type SweepPlan, type SweepRecord, type Varied } from "../../../db/records.ts";
import { optionFault, type OptionOverrides, SettingError } from "../../../solver/model/options.ts";
import { listNames } from "../../../solver/model/naming.ts";
import type { NamedValues } from "../../../solver/result.ts";
import type { Pool } from "../../jobs/pool.ts";
import type { Reading } from "../../jobs/protocol.ts";
import { checkRequest, type PlannedRun } from "../execute.ts";
import type { AxisRequest, SweepRequest } from "../types.ts";
import { checkSweepSize, readAxisValues } from "./values.ts";

function readAxis({ kind, name, values: text }: AxisRequest): Axis {
  try {
    const values = readAxisValues(text);
    for (const value of values) {
      const fault = kind === "option" ? optionFault(name, value) : null;
      if (fault !== null) throw new SettingError(fault);
      if (kind === "parameter" && typeof value === "boolean") throw new SettingError(`A parameter cannot be ${value}.`);
    }
    return { kind, name, values };
  } catch (error) {
    throw error instanceof SettingError ? new SettingError(`The values of ${name}: ${error.message}`) : error;
  }
}

/** Expands the values, and checks all that can be checked without reading the problems. */
export function planSweep({ problems, methods = [], vary, parameters = {}, options = {} }: SweepRequest): SweepPlan {
  if (problems.length === 0) throw new SettingError("A sweep needs at least one problem.");
  let plan: SweepPlan = {
    problems,
    methods: methods.length > 0 ? [...new Set(methods)] : ["auto"],
    axes: [],
    parameters,
    options,
  };
  for (const request of vary) {
    if (plan.axes.some(({ kind, name }) => kind === request.kind && name === request.name)) {
      throw new SettingError(`${request.name} is varied twice. Give all its values in one list.`);
    }
    plan = { ...plan, axes: [...plan.axes, readAxis(request)] };
    checkSweepSize(countRuns(plan));
  }
  checkSweepSize(countRuns(plan));
  return plan;
}

export function checkAxes({ axes }: SweepPlan, problem: string, { parameterNames }: Reading): void {
  const unknown = axes.find(({ kind, name }) => kind === "parameter" && !parameterNames.includes(name));
  if (unknown === undefined) return;
  const others = parameterNames.length === 0 ? "It has none." : `It has ${listNames(parameterNames)}.`;
  throw new SettingError(`The problem ${problem} has no parameter ${unknown.name} to vary. ${others}`);
}

/** Reads each problem as it stands. One that only some of the values break fails in those runs alone. */
export async function readProblems(pool: Pool, plan: SweepPlan): Promise<Reading[]> {
  const { problems, parameters, options } = plan;
  const readings: Reading[] = [];
  for (const { name, text, data } of problems) {
    const reading = await checkRequest(pool, { text, parameters, options, data });
    checkAxes(plan, name, reading);
    readings.push(reading);
  }
  return readings;
}

export function describePlan({ problems, methods, axes }: SweepPlan): string {
  const subject = problems.length === 1 ? problems[0].name : `${problems.length} problems`;
  const varied = [...axes.map(({ name }) => name), ...(methods.length > 1 ? ["methods"] : [])];
  return varied.length === 0 ? subject : `${subject} over ${varied.join(", ")}`;
}

function valuesOf(varied: readonly Varied[], kind: Varied["kind"]): object {
  return Object.fromEntries(varied.filter((entry) => entry.kind === kind).map(({ name, value }) => [name, value]));
}

export function problemAt(plan: SweepPlan, position: number): number {
  return Math.floor(position / (countRuns(plan) / plan.problems.length));
}

/** A position is a number whose digits, last first, are the axes' values, the method and the problem. */
export function runAt({ id, plan }: SweepRecord, position: number): PlannedRun {
  const varied: Varied[] = [];
  let rest = position;
  for (const { kind, name, values } of plan.axes.toReversed()) {
    varied.unshift({ kind, name, value: values[rest % values.length] });
    rest = Math.floor(rest / values.length);
  }
  const { name, text, problemId, data } = plan.problems[problemAt(plan, position)];
  const parameters: NamedValues = { ...plan.parameters, ...valuesOf(varied, "parameter") };
  const options: OptionOverrides = { ...plan.options, ...valuesOf(varied, "option") };
  const request = {
    text,
    method: plan.methods[rest % plan.methods.length],
    parameters,
    options,
    ...(data && { data }),
  };
  return { problem: name, problemId, request, sweep: { id, position, varied } };
}
