import { expect, test } from "vitest";
import {
  checkProblem,
  outlineProblem,
  printProblem,
  readProblem,
  typesetProblem,
} from "../../../solver/language/index.ts";
import { GROWING, OVERSIZED } from "./oversized.ts";
import { valueOf } from "./support.ts";

test.each(Object.entries(OVERSIZED))("refuses %s", (_, [make, limit]) => {
  const messages = checkProblem(make()).errors.map(({ message }) => message);
  expect(messages).toEqual([expect.stringMatching(new RegExp(`limit of.* ${limit}`))]);
});

test.each([
  ["100,000 variables", "var x[1:400, 1:250]"],
  ["20 index dimensions", "var x\nx >= u for y[1:19] in [0, 1], u in [0, 1]"],
  ["200 brackets", `var x\nminimize ${"(1 + 2*".repeat(200)}x${")".repeat(200)}`],
  ["200 calls", `var x\nminimize ${"sin(x + x*".repeat(200)}x${")".repeat(200)}`],
  ["199 sums", `var x\nminimize ${"sum(x + x*".repeat(199)}x${", i = 1:1)".repeat(199)}`],
  ["199 conditions", `var x\nminimize ${"if(x > 1 or x > 0 and 1 < x + x*".repeat(199)}x${", 1, x)".repeat(199)}`],
  ["a tower of 200 powers", `var x\nminimize x${"^x".repeat(200)}`],
  ...Object.entries(GROWING).map(([name, make]) => [`${name}, 300 kB long`, make(3e5)]),
])("reads, prints, outlines and typesets %s", (_, text) => {
  expect(checkProblem(printProblem(text)).errors).toEqual([]);
  expect(outlineProblem(text).names).not.toEqual([]);
  expect(typesetProblem(text)).not.toEqual([]);
});

test("reads a recurrence whose text would double, but whose graph does not", () => {
  const steps = Array.from({ length: 79 }, (_, k) => `let T${k + 2}(u) = 2*u*T${k + 1}(u) - T${k}(u)`);
  const problem = readProblem(`var x\nlet T0(u) = 1\nlet T1(u) = u\n${steps.join("\n")}\nminimize T80(x)`);
  expect(valueOf(problem, problem.objective, [0.3])).toBeCloseTo(Math.cos(80 * Math.acos(0.3)), 12);
});

test("reads a triangular sum that starts as if it would pass the limit", () => {
  const { graph } = readProblem("var x[1:1100]\nminimize sum(x[i]*x[j], i = 1:1100, j = i:1100)");
  expect(graph.size).toBeGreaterThan((1100 * 1100) / 2);
});
