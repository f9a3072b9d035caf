import { describe, expect, it } from "vitest";
import { printProblem, readProblem, typesetProblem } from "../../../solver/language/index.ts";

const TEXT = "var k integer\nvar b[1:2] binary\nvar a in [-1, 1] step 2^-8 start 0.5\nvar f float32\nvar x\n";

describe("kinds of variable", () => {
  it("are carried for each scalar and each block", () => {
    const { kinds, blocks, lower, upper } = readProblem(TEXT);
    const [binary, step] = [
      { name: "binary", step: 1 },
      { name: "step", step: 1 / 256 },
    ];
    expect([...kinds.values()]).toEqual([{ name: "integer", step: 1 }, binary, binary, step, { name: "float32" }]);
    expect(blocks.map(({ kind }) => kind?.name)).toEqual(["integer", "binary", "step", "float32", undefined]);
    expect([lower[1], upper[2]]).toEqual([0, 1]);
  });

  it("are printed and typeset", () => {
    expect(printProblem(TEXT)).toBe(TEXT);
    expect(typesetProblem(TEXT)[2].tex).toContain("\\cap 2^{-8} \\, \\mathbb{Z}");
  });

  it("reserve no word", () => {
    const problem = readProblem("var integer, step\nvar binary integer\nminimize integer + step");
    expect([problem.names, [...problem.kinds.keys()]]).toEqual([["integer", "step", "binary"], [2]]);
  });

  it.each([
    ["var a step 0", "must be positive"],
    ["var a integer float32", "one kind"],
    ["var a in [2, 3] binary", "neither 0 nor 1"],
  ])("refuses %s", (text, message) => expect(() => readProblem(text)).toThrow(message));
});
