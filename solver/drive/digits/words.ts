/** What is said of an answer in many digits. */
import { toDecibels } from "../../model/decibels.ts";
import type { Problem } from "../../model/problem.ts";
import { BITS_PER_DIGIT } from "../../numeric/digits/decimal.ts";
import { formatNumber, formatOutward, formatResidual } from "../../numeric/format.ts";
import type { Candidate } from "../candidate.ts";
import type { Answer } from "./answer.ts";

function comparison(objective: number, { bound }: Answer, hasFormats: boolean): string {
  if (!(bound > 0)) return "";
  const excess = objective / bound - 1;
  const lead =
    excess < 0.01
      ? `within a relative ${formatResidual(Math.max(0, excess))} of`
      : `${formatNumber(objective / bound, 3)} times`;
  return ` That is ${lead} the least that ${hasFormats ? "real coefficients" : "any point"} can reach.`;
}

export function describeAnswer({ objective, worstCase }: Candidate, answer: Answer, problem: Problem): string {
  const level = problem.inDecibels && objective > 0 ? `, which is ${formatNumber(toDecibels(objective), 7)} dB` : "";
  const digits = Math.floor(answer.bits / BITS_PER_DIGIT);
  const claim = worstCase?.isProved ? "is proved to be at most" : "could not be bounded; the highest seen is";
  const doubles =
    answer.errorOfDoubles === undefined
      ? ""
      : ` Doubles do not suffice, so this is about exactVariables; the best doubles found have an error of ${formatResidual(answer.errorOfDoubles)}.`;
  return `In ${digits} digits, the error ${claim} ${formatOutward(objective, 7, 1)}${level}.${comparison(objective, answer, problem.kinds.size > 0)}${doubles}`;
}
