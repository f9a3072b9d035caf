import type { Run } from "../../../main/api/contract.ts";
import { formatLevel } from "../../../solver/views/experiments/series.ts";
import { compareSettings, type Settings } from "../../../solver/views/experiments/setting-differences.ts";
import { formatBound, formatDuration, formatNumber, formatResidual, MISSING } from "../../../solver/numeric/format.ts";
import { flattenVariables } from "../../../solver/views/report/variables.ts";
import { describeAssurance, describeOptimumBound } from "../common/labels.ts";

export interface Line {
  readonly label: string;
  /** One a run. */
  readonly cells: readonly string[];
  readonly differs: boolean;
}

export interface Section {
  readonly title: string;
  readonly lines: readonly Line[];
}

function line(label: string, cells: readonly string[]): Line {
  return { label, cells, differs: new Set(cells).size > 1 };
}

/** The values that a run used or, where it has no result, those that it was given. */
export function settingsOf({ result, request }: Run): Settings {
  return {
    parameters: result?.parameters ?? request.parameters ?? {},
    options: result?.options ?? request.options ?? {},
    start: request.start,
    data: request.data,
  };
}

/** For each run, the position of the first run with the same text. */
export function firstWithText(runs: readonly Run[]): number[] {
  const hashes = runs.map((run) => run.textHash);
  return hashes.map((hash) => hashes.indexOf(hash));
}

/** For each run, its text as a revision of the library's problem, or else by a number that equal texts share. */
export function nameTexts(runs: readonly Run[]): string[] {
  const hashes = [...new Set(runs.map((run) => run.textHash))];
  const oneProblem = new Set(runs.map((run) => run.problemId)).size === 1;
  return runs.map(({ revision, problem, textHash }) => {
    if (revision === undefined) return `text ${hashes.indexOf(textHash) + 1}`;
    return oneProblem ? `revision ${revision}` : `revision ${revision} of ${problem}`;
  });
}

const FIGURES: Record<string, (run: Run) => string> = {
  Objective: (run) => formatNumber(run.objective, 12),
  Certificate: (run) =>
    describeAssurance(run) ||
    (run.status === "solved" && run.result && !run.result.certificate ? `none stored (${run.result.scope})` : MISSING),
  "Bound on the optimum": (run) => describeOptimumBound(run, 12),
  Gap: (run) => formatResidual(run.certificate?.gap),
  "Boxes searched": (run) => formatNumber(run.result?.search?.boxes),
  "Worst constraint value": (run) => formatResidual(run.worst),
  "Bound on the constraints": (run) => formatBound(run.bound),
  "Stationarity residual": (run) => formatResidual(run.result?.diagnosis?.stationarity),
  "Active points": (run) => formatNumber(run.result?.diagnosis?.active.length),
  Iterations: (run) => formatNumber(run.iterationCount),
  "Solving time": (run) => formatDuration(run.solveMs),
  "Total time": (run) => formatDuration(run.totalMs),
};

function settingLines(runs: readonly Run[]): Line[] {
  const prefixes = { parameter: "param ", option: "", start: "start ", data: "data " };
  return [
    { label: "Text", cells: nameTexts(runs), differs: new Set(firstWithText(runs)).size > 1 },
    line(
      "Method",
      runs.map((run) => run.method),
    ),
    ...compareSettings(runs.map(settingsOf)).map(({ kind, name, values }) =>
      line(
        prefixes[kind] + name,
        values.map((value) => formatLevel(value ?? MISSING)),
      ),
    ),
    line(
      "Version",
      runs.map((run) => run.appVersion),
    ),
    line(
      "Engine",
      runs.map((run) => run.result?.engine ?? MISSING),
    ),
  ];
}

function variableLines(runs: readonly Run[]): Line[] {
  const scalars = runs.map(({ result }) => (result ? flattenVariables(result.variables, result.blocks) : []));
  const values = scalars.map((own) => new Map(own.map(({ label, value }) => [label, value])));
  const labels = new Set(scalars.flat().map(({ label }) => label));
  return Array.from(labels, (label) =>
    line(
      label,
      values.map((own) => formatNumber(own.get(label))),
    ),
  );
}

/** The lines of the comparison. Settings that all runs share are left out unless asked for. */
export function sideBySide(runs: readonly Run[], allSettings: boolean): Section[] {
  return [
    { title: "Results", lines: Object.entries(FIGURES).map(([label, read]) => line(label, runs.map(read))) },
    {
      title: allSettings ? "Settings" : "Settings that differ",
      lines: settingLines(runs).filter(({ differs }) => differs || allSettings),
    },
    { title: "Variables", lines: variableLines(runs) },
  ];
}
