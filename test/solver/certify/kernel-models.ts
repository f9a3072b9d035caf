/** Reads Taylor models out of the proof's kernels. */
import { single } from "../../../solver/certify/expressions/combination.ts";
import type { Expressions } from "../../../solver/certify/expressions/expressions.ts";
import { writeIntervals, writeQuery } from "../../../solver/certify/expressions/query.ts";
import { readInterval, workspaceOf } from "../../../solver/certify/expressions/workspace.ts";
import { Questions } from "../../../solver/certify/search/questions.ts";
import type { Box } from "../../../solver/numeric/intervals/boxes.ts";
import { between } from "../../../solver/numeric/intervals/interval.ts";

export interface Model {
  terms: number[];
  error: number;
  spread: number;
  /** `exponents[axis][i]` is the power of that axis in term i. */
  exponents: number[][];
}

/** The range and the model of a node on a box, and what the search makes of them along the first axis. */
export function modelOn(expressions: Expressions, root: number, box: Box) {
  const query = { g: single(root), conditions: [], branches: [] };
  const ranges = box.map(({ low, high }) => [[low, high]]);
  const workspace = workspaceOf(expressions);
  const { kernels } = workspace;
  const word = (address: number) => new Int32Array(kernels.memory.buffer, address, 1)[0];
  expressions.answers = new Questions({ expressions, query, ranges, aim: {} });
  const sides = workspace.put(writeIntervals([], box));
  const program = kernels.programOn(workspace.put(writeQuery(query, 0)), sides);
  const basis = kernels.basisOf(program);
  const read = (address: number): Model => {
    const [error, spread] = workspace.numbers.subarray(address / 8, address / 8 + 2);
    const terms = [...workspace.numbers.subarray(address / 8 + 4, address / 8 + 4 + word(address + 16))];
    return {
      terms,
      error,
      spread,
      exponents: box.map((_, axis) => terms.map((_, i) => kernels.exponentOf(basis, axis, i))),
    };
  };
  const value = kernels.firstPieceOn(program, sides);
  const address = word(value + 16);
  const model = read(address);
  const bounds = between(-kernels.highest(basis, address, -1), kernels.highest(basis, address, 1));
  const halves = [-1, 1].map((side) => read(kernels.half(basis, address, 0, side)));
  // The faces are those of the polynomial alone.
  workspace.numbers[address / 8] = 0;
  const faces = [-1, 1].map((side) => read(kernels.face(basis, address, 0, side)));
  const half = (side: number) => halves[(side + 1) / 2];
  expressions.answers = undefined;
  return {
    range: readInterval(workspace, value, 0),
    model,
    bounds,
    half,
    face: (side: number) => faces[(side + 1) / 2],
  };
}
