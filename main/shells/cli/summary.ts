/** A run in a screenful of text. */
import { describeOptimum, stateCertificate } from "../../../solver/views/report/certificate.ts";
import type { Run, RunStatus } from "../../../db/records.ts";
import { suggestNextSteps } from "../../../solver/views/report/advice.ts";
import { diagnosisFacts, diagnosisTables, type TextTable } from "../../../solver/views/report/diagnosis.ts";
import { formatCount, formatDuration, formatNumber, formatTensor } from "../../../solver/numeric/format.ts";
import {
  describeFindings,
  describeStatus,
  describeVerdict,
  STATUS_LABELS,
  VERDICT_LABELS,
} from "../../../solver/views/report/outcome.ts";
import type { Diagnosis } from "../../../solver/diagnose/types.ts";
import type { VariableValue } from "../../../solver/model/problem.ts";
import { entriesOf } from "../../../solver/model/variables.ts";
import type { Result } from "../../../solver/result.ts";
import { exactScalars, flattenVariables } from "../../../solver/views/report/variables.ts";
import { alignTable } from "./table.ts";

/** Longer lists are cut short; `--json` has them whole. */
const MOST_NUMBERS = 12;
const MOST_ROWS = 10;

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

function tableLines({ title, columns, rows }: TextTable): string[] {
  const more = rows.length > MOST_ROWS ? [`and ${rows.length - MOST_ROWS} more`] : [];
  return ["", title, ...[...alignTable(columns, rows.slice(0, MOST_ROWS)), ...more].map(indent)];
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
  const steps = status === "solved" ? [] : suggestNextSteps(result);
  const times = `compiled in ${formatDuration(timing.compileMs)}, solved in ${formatDuration(timing.solveMs)}, proof in ${formatDuration(timing.proofMs)}`;
  return [
    ...(status === "solved" ? [] : [describeStatus(status), message]),
    ...[stateCertificate(result)].filter((line) => line !== ""),
    verdictLine(result),
    ...describeFindings(result),
    "",
    ...variableLines(result),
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
  const heading = `${problem}: ${labelOf(status)}${objective === null ? "" : `, objective ${formatNumber(objective, 10)}`}`;
  return block(heading, result === null ? [message] : resultLines(result));
}

export function summariseVerification(problem: string, result: Result): string {
  const lines = [
    `The objective there is ${formatNumber(result.objective, 10)}.`,
    result.message,
    ...[describeOptimum(result) ?? []].flat(),
    ...diagnosisLines(result.diagnosis),
  ];
  return block(`${problem}: ${verdictLine(result)}`, lines);
}
