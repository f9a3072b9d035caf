/** The comment at the head of a file: what the code is, what is proved of it, and what was measured. */
import { scalarsOf } from "../../model/decimals.ts";
import { formatCount, formatNumber, formatOutward, formatTensor } from "../../numeric/format.ts";
import { stateCertificate } from "../report/certificate.ts";
import { describeVerdict, STATUS_LABELS } from "../report/outcome.ts";
import type { QuadratureError } from "./integrals.ts";
import type { Measurement } from "./measure.ts";
import type { Program } from "./program.ts";
import type { CodeRequest } from "./types.ts";

const WIDTH = 96;
/** A longer text is data for the most part, and the run has all of it. */
const MOST_LINES = 200;

function wrap(text: string): string[] {
  const lines = [""];
  for (const word of text.split(/\s+/)) {
    const last = lines.length - 1;
    if (lines[last] !== "" && lines[last].length + word.length >= WIDTH) lines.push(word);
    else lines[last] = lines[last] === "" ? word : `${lines[last]} ${word}`;
  }
  return lines;
}

function describeMeasurement(measured: Measurement | null, { precision }: Program, isWorstCase: boolean): string {
  if (measured === null)
    return "The problem uses no function of this code, so there is no error of its arithmetic to measure.";
  const { samples, objective, lastPlaces, constraint } = measured;
  const omission = measured.omitsRows
    ? " The rows of the data are too many to be measured in this code's arithmetic."
    : "";
  if (samples === 0) return omission.trim();
  const places = lastPlaces === null ? "" : ` (at most ${formatNumber(lastPlaces, 3)} units in the last place)`;
  const findings = [
    ...(objective === null
      ? []
      : [
          `the ${isWorstCase ? "worst case" : "objective"} is ${formatNumber(objective, isWorstCase ? 4 : 12)}${places}`,
        ]),
    ...(constraint === null ? [] : [`the largest constraint value is ${formatNumber(constraint, 3)}`]),
  ];
  return (
    `Measured in this code's own arithmetic${samples > 1 ? `, at ${formatCount(samples, "point")}` : ""}: ${findings.join(", and ")}. ` +
    `That is in ${precision} precision, without fused multiply-adds, and it is no bound.${omission}`
  );
}

function describeQuadrature({ samples, error }: QuadratureError): string {
  const finding =
    samples === 0
      ? "Its error could not be measured."
      : `At ${formatCount(samples, "point")} where they were enclosed, it is off by at most ${formatOutward(error, 2, 1)}.`;
  return `Integrals are computed by an adaptive quadrature. ${finding}`;
}

export function headerOf(
  { title, origin, text, parameters = {}, result }: CodeRequest,
  program: Program,
  measured: Measurement | null,
  quadrature: QuadratureError | null,
  renamings: readonly string[],
): string[] {
  const lines = text.trimEnd().split(/\r\n|[\n\r\u0085\u2028\u2029]/);
  const overrides = Object.entries(parameters).map(([name, value]) => `${name} = ${formatTensor(value)}`);
  const exact = Object.entries(result.exactVariables ?? {}).map(
    ([name, value]) => `${name} = ${scalarsOf(value).join(", ")}`,
  );
  const paragraphs = [
    overrides.length > 0 && `The run set ${overrides.join("; ")}.`,
    `${STATUS_LABELS[result.status]}, with the objective ${formatNumber(result.objective, 12)}. ` +
      `${describeVerdict(result.feasibility)} ${stateCertificate(result)}`,
    `What is proved is about exact arithmetic. ${describeMeasurement(measured, program, result.certificate?.worstCase !== undefined)}`,
    quadrature && describeQuadrature(quadrature),
    exact.length > 0 && `The code holds doubles. The proof is about these longer values: ${exact.join("; ")}.`,
    renamings.length > 0 && `Renamed: ${renamings.join(", ")}.`,
    program.omissions.length > 0 && `Left out: ${program.omissions.join("; ")}.`,
  ];
  return [
    // Python looks for the name of an encoding in the first two lines, so no user's text stands there.
    `Written by ${origin}.`,
    "",
    ...wrap(`The problem "${title}":`),
    "",
    ...lines.slice(0, MOST_LINES).map((line) => `    ${line}`),
    ...(lines.length > MOST_LINES ? [`    (and ${formatCount(lines.length - MOST_LINES, "more line")})`] : []),
    ...paragraphs.flatMap((paragraph) => (paragraph ? ["", ...wrap(paragraph)] : [])),
  ];
}
