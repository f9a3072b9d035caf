import { expect, test } from "vitest";
import { completeSquares } from "../../../solver/model/sets/complete-squares.ts";

test("factorises and solves a definite matrix, and refuses another", () => {
  const matrix = Float64Array.of(4, 2, 0, 2, 10, 3, 0, 3, 5);
  expect(completeSquares(matrix, Float64Array.of(8, 31, 21))).toEqual(Float64Array.of(1, 2, 3));
  expect([0, 3, 4, 6, 7, 8].map((at) => matrix[at])).toEqual([2, 1, 3, 0, 1, 2]);
  expect(completeSquares(Float64Array.of(1, 2, 2, 1), Float64Array.of(0, 0))).toBeNull();
});
