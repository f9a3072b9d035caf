import { expect, test } from "vitest";
import { cholesky, solveFactorised } from "../../../solver/numeric/plain-cholesky.ts";

test("factorises and solves a shifted definite matrix, and stops at a pivot that is not positive", () => {
  const matrix = Float64Array.of(3, 2, 0, 2, 9, 3, 0, 3, 4);
  expect(cholesky(matrix, 3, 1, matrix)).toBe(3);
  expect([0, 3, 4, 6, 7, 8].map((at) => matrix[at])).toEqual([2, 1, 3, 0, 1, 2]);
  expect(solveFactorised(matrix, 3, Float64Array.of(8, 31, 21))).toEqual(Float64Array.of(1, 2, 3));
  expect(cholesky(Float64Array.of(1, 2, 2, 1), 2, 0, new Float64Array(4))).toBe(1);
});
