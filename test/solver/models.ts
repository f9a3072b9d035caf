import { compile } from "../../solver/evaluate/compile.ts";
import { readProblem } from "../../solver/language/index.ts";
import { solve } from "../../solver/solve.ts";

/** Problems in these tests are written on one line, with " ; " between statements. */
export const lines = (text) => text.replaceAll(" ; ", "\n");

export const modelOf = (text) => compile(readProblem(lines(text)));

export const solved = (text, request = {}) => solve({ text: lines(text), ...request });

/** The accuracy that the product promises. */
export const accuracyFor = (objective) => 1e-6 * Math.abs(objective) + 2e-8;
