import { readFileSync } from "node:fs";
import { compile } from "../../../solver/evaluate/compile.ts";
import { createPeakSearch } from "../../../solver/separate/search.ts";
import { readProblem } from "../../../solver/language/index.ts";
import { resolveOptions } from "../../../solver/model/options.ts";

export const problemText = (name) => readFileSync(new URL(`../../problems/${name}.sip`, import.meta.url), "utf8");

/** A task for a problem's text, with the list in which its iterations are kept. */
export function taskOf(text, overrides = {}, interruption = () => null) {
  const problem = readProblem(text);
  const model = compile(problem);
  const iterations = [];
  const options = resolveOptions(problem.options, overrides);
  const searches = model.pieces.map((piece) => createPeakSearch(piece));
  return {
    model,
    start: problem.start,
    options,
    searches,
    interruption,
    iterations,
    record: (row) => iterations.push(row),
  };
}

/** A method's outcome, with the objective and the largest constraint value measured afresh at its point. */
export function run(method, text, overrides, interruption) {
  const input = taskOf(text, overrides, interruption);
  const proposal = method(input);
  const { model, iterations } = input;
  const separation = model.pieces.map((piece) => {
    const [{ value }] = createPeakSearch(piece).find(proposal.x);
    return piece.equality ? Math.abs(value) : value;
  });
  const objective = model.sign * model.objective.value(proposal.x, new Float64Array(0));
  return { ...proposal, input, iterations, objective, worst: Math.max(...separation) };
}
