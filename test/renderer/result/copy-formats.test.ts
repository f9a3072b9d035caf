import { expect, test } from "vitest";
import { COPY_FORMATS } from "../../../renderer/result/copy-formats.ts";

const answer = (entries, blocks = []) => ({ variables: Object.fromEntries(entries), blocks });
const sample = answer(
  [
    ["t", 0.1 + 0.2],
    ["c", [1, -2e-30]],
    [
      "A",
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
    ],
  ],
  [
    { name: "c", firstSubscripts: [0] },
    { name: "A", firstSubscripts: [1, 1] },
  ],
);

test("JSON keeps every digit, and any name", () => {
  expect(JSON.parse(COPY_FORMATS.JSON(sample))).toEqual(sample.variables);
  expect(Object.entries(JSON.parse(COPY_FORMATS.JSON(answer([["__proto__", 1]]))))).toEqual([["__proto__", 1]]);
});

test("Python gets arrays of floats, and a warning where subscripts shift", () => {
  expect(COPY_FORMATS.Python(sample).split("\n")).toEqual([
    "import numpy as np",
    "",
    "t = 0.30000000000000004",
    "c = np.array([1.0, -2e-30])",
    "A = np.array([[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]])  # the first entry is A[1, 1] of the problem",
  ]);
});

test("MATLAB gets columns, matrices by rows, and higher arrays in its own order", () => {
  expect(COPY_FORMATS.MATLAB(sample).split("\n")).toEqual([
    "t = 0.30000000000000004;",
    "c = [1; -2e-30];  % the first entry is c[0] of the problem",
    "A = [1, 2, 3; 4, 5, 6];",
  ]);
  expect(
    COPY_FORMATS.MATLAB(
      answer([
        [
          "T",
          [
            [
              [1, 2, 3],
              [4, 5, 6],
            ],
          ],
        ],
      ]),
    ),
  ).toBe("T = permute(reshape([1, 2, 3, 4, 5, 6], [3, 2, 1]), 3:-1:1);");
});

test("names that the other language refuses are changed, and never into another variable's", () => {
  const awkward = answer(["lambda", "λ", "end", "ρ", "rho", "_x", "é"].map((name) => [name, 1]));
  const names = (code) => code.split("\n").map((line) => line.split(" ")[0]);
  expect(names(COPY_FORMATS.Python(awkward))).toEqual(["lambda_", "lambda__", "end", "rho_", "rho", "v_x", "e"]);
  expect(names(COPY_FORMATS.MATLAB(awkward))).toEqual(["lambda", "lambda_", "end_", "rho_", "rho", "v_x", "e"]);
});
