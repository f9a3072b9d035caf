/** A run in a screenful of text. */
import { describeOptimum, stateCertificate } from "../../../solver/views/report/certificate.ts";
import type { Run, RunStatus } from "../../../db/records.ts";
import { suggestNextSteps } from "../../../solver/views/report/advice.ts";
import { diagnosisFacts, diagnosisTables, type LongTable } from "../../../solver/views/report/diagnosis.ts";
import { formatCount, formatDuration, formatNumber, formatTensor } from "../../../solver/numeric/format.ts";
import {
  captionOfObjective,
  describeFindings,
  describePoint,
  describeVerdict,
  STATUS_LABELS,
  VERDICT_LABELS,
} from "../../../solver/views/report/outcome.ts";
import type { Diagnosis } from "../../../solver/diagnose/types.ts";
import type { VariableValue } from "../../../solver/model/problem.ts";
import { entriesOf } from "../../../solver/model/variables.ts";
import type { Result } from "../../../solver/result.ts";
import { exactScalars, flattenVariables } from "../../../solver/views/report/variables.ts";
import { besideTable } from "../../../solver/views/report/beside.ts";
import { describeSearchEffort, isSearchRequired } from "../../../solver/views/report/search.ts";
import { alignTable } from "./table.ts";

/** Longer lists are cut short; `--json` has them whole. */
const MOST_NUMBERS = 12;
const MOST_ROWS = 10;
/** Enough for the coefficients of a long filter. */
const MOST_COMPARED = 130;

const indent = (line: string): string => `  ${line}`;

function abridge(value: VariableValue, digits: number): string {
  const numbers = entriesOf(value);
  if (numbers.length <= MOST_NUMBERS) return formatTensor(value, digits);
  const first = numbers.slice(0, MOST_NUMBERS / 2).map((number) => formatTensor(number, digits));
  return `[${first.join(", ")}, …] (${formatCount(numbers.length, "number")})`;
}

export function describeValue(value: VariableValue | boolean): string {
  return typeof value === "boolean" ? String(value) : abridge(value, 9);
}

function variableLines({ variables, exactVariables, blocks }: Result): string[] {
  const exact = exactScalars({ variables, exactVariables });
  // Such coefficients are wanted to their last digit, and are too long to share a line.
  if (exact || blocks.some(({ kind }) => kind?.name === "float32" || kind?.name === "float64"))
    return flattenVariables(variables, blocks).map(({ label, value }, k) => `${label} = ${exact?.[k] ?? value}`);
  return Object.entries(variables).map(([name, value]) => `${name} = ${abridge(value, 9)}`);
}

function rowLines({ columns, rows }: LongTable, most: number): string[] {
  return [
    ...alignTable(columns, rows.slice(0, most)),
    ...(rows.length > most ? [`and ${rows.length - most} more`] : []),
  ];
}

function tableLines(table: LongTable): string[] {
  return ["", table.title, ...rowLines(table, MOST_ROWS).map(indent)];
}

function diagnosisLines(diagnosis: Diagnosis | null): string[] {
  if (diagnosis === null) return [];
  const facts = diagnosisFacts(diagnosis).map(({ label, text }) => `${label}: ${text}`);
  return [...diagnosisTables(diagnosis).flatMap(tableLines), "", ...facts];
}

function optimaLines({ localOptima = [] }: Result): string[] {
  if (localOptima.length < 2) return [];
  const columns = ["Objective", "Starts"].map((heading) => ({ heading, numeric: true }));
  return tableLines({
    title: "Local optima",
    columns,
    rows: localOptima.map(({ objective, hits }) => [formatNumber(objective), String(hits)]),
  });
}

function verdictLine({ feasibility }: Result): string {
  return `${VERDICT_LABELS[feasibility.verdict]}. ${describeVerdict(feasibility)}`;
}

function resultLines(result: Result): string[] {
  const { status, message, timing, method, iterations } = result;
  const steps = suggestNextSteps(result);
  const beside = besideTable(result);
  const effort = isSearchRequired(result) ? describeSearchEffort(result) : null;
  const times = `compiled in ${formatDuration(timing.compileMs)}, solved in ${formatDuration(timing.solveMs)}, proof in ${formatDuration(timing.proofMs)}`;
  return [
    ...(status === "solved" ? [] : [message]),
    ...[stateCertificate(result)].filter((line) => line !== ""),
    verdictLine(result),
    ...[describePoint(result), effort].filter((line) => line !== null),
    ...describeFindings(result),
    "",
    ...(beside ? rowLines(beside, MOST_COMPARED) : variableLines(result)),
    ...optimaLines(result),
    ...diagnosisLines(result.diagnosis),
    ...(steps.length === 0 ? [] : ["", "What to try", ...steps.map((step) => `- ${step}`)]),
    "",
    `${method}, ${formatCount(iterations.length, "iteration")}; ${times}.`,
  ];
}

function labelOf(status: RunStatus): string {
  return status === "running" ? "Running" : STATUS_LABELS[status];
}

function block(heading: string, lines: readonly string[]): string {
  return [heading, ...lines.map((line) => line && indent(line))].join("\n");
}

export function summariseRun({ problem, status, message, objective, result }: Run): string {
  const isMoot = objective === null || (result !== null && captionOfObjective(result) === null);
  const heading = `${problem}: ${labelOf(status)}${isMoot ? "" : `, objective ${formatNumber(objective, 10)}`}`;
  return block(heading, result === null ? [message] : resultLines(result));
}

export function summariseVerification(problem: string, result: Result): string {
  const lines = [
    ...(result.feasibilityOnly ? [] : [`The objective there is ${formatNumber(result.objective, 10)}.`]),
    result.message,
    ...[describeOptimum(result) ?? []].flat(),
    ...diagnosisLines(result.diagnosis),
  ];
  return block(`${problem}: ${verdictLine(result)}`, lines);
}
