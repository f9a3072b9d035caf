// Long data stays one template. The same text with its rows written out is the independent reference.
import { describe, expect, test } from "vitest";
import { readProblem } from "../../solver/language/read.ts";
import { solve } from "../../solver/solve.ts";
import { verify } from "../../solver/verify.ts";
import { writeCode } from "../../solver/views/code/code.ts";
import { inspect } from "../../solver/views/inspect/inspect.ts";
import { FITS, readings } from "./long-data.ts";

const ROWS = 1200;
const files = { "readings.csv": readings(ROWS) };
const rows = files["readings.csv"]
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split(",").map(Number));
const DATA = 'data D = csv("readings.csv")\n';
const CUBIC = `${DATA}var c[0:3]\nlet p(t) = poly(c, t/5 - 1)\n`;
const cubic = (c, t) => c.reduceRight((sum, each) => sum * (t / 5 - 1) + each, 0);

function solveWrittenOut(text) {
  return solve({ text, files }, {}, { spentMs: 0, problem: readProblem(text, {}, { files, writesOut: true }) });
}

describe("a proved optimum is that of the rows written out", () => {
  test.each([
    ...Object.entries(FITS).filter(([name]) => name.startsWith("rising")),
    ["weights", `${CUBIC}minimize sum((1 + D.t).*(p(D.t) - D.level).^2)/2`],
    ["chosen weights", `${CUBIC}minimize sum(if(2 < D.t < 5 or D.level > 2, 9, 1).*(p(D.t) - D.level).^2)`],
    ["relative errors", `${CUBIC}minimize norm((p(D.t) - D.decay)./D.decay, 1)`],
    ["a quantile", `${CUBIC}let r = D.level - p(D.t)\nminimize sum(max(0.9*r, -0.1*r))`],
    ["a product of residuals, and a ridge", `${CUBIC}let r = p(D.t) - D.level\nmaximize -r'*r - 10*norm(c)^2`],
    ["a design matrix", `${DATA}var x[1:4]\nminimize norm([D.t.^k for k = 0:3]'*x - D.level)`],
    ["an envelope", `${CUBIC}minimize mean(p(D.t))\np(D.t) >= D.level`],
    ["rounded data", `${DATA}var a, b\nminimize norm(a*floor(D.t) + b*mod(D.t, 3) - D.level)`],
    ["slices", `${DATA}var a, b\nminimize norm(D.level[2:${ROWS}] - a*D.level[1:${ROWS - 1}] - b*D.t[2:${ROWS}])`],
    ["shifted subscripts", `${DATA}var a\nminimize sum((D.level[k] - a*D.t[k - 1])^2, k = 2:${ROWS})`],
    ["a condition", `${CUBIC}minimize worst abs(p(D.t[i]) - log(D.t[i] - 0.5)) for i = 1:${ROWS} where D.t[i] > 0.6`],
    ["complex data", `${DATA}var a, b complex\nminimize sum(abs(a + b*exp(-j*D.t) - D.re - j*D.im).^2)`],
  ])("%s", (_name, text) => {
    expect(readProblem(text, {}, { files }).graph.size).toBeLessThan(ROWS / 2);
    const [result, reference] = [solve({ text, files }), solveWrittenOut(text)];
    expect([result.status, result.certificate.verdict]).toEqual(["solved", "proved"]);
    expect(result.constraints.length).toBeLessThanOrEqual(2);
    expect(result.objective / reference.objective).toBeCloseTo(1, 5);
    const sign = result.sense === "minimize" ? 1 : -1;
    expect(sign * result.certificate.bound).toBeLessThanOrEqual(sign * reference.objective + 1e-7);
  });
});

test("a nonlinear fit recovers the curve behind the noise, by each measure", () => {
  for (const [, text] of Object.entries(FITS).filter(([name]) => name.startsWith("exponential"))) {
    const { status, variables } = solve({ text, files });
    expect(status).toBe("solved");
    expect([variables.a, variables.k, variables.b]).toEqual([3, 0.7, 0.5].map((each) => expect.closeTo(each, 1)));
  }
});

test("the graph does not grow with the rows", () => {
  const sizeAt = (count) =>
    readProblem(FITS["rising spline, 1-norm"], {}, { files: { "readings.csv": readings(count) } }).graph.size;
  expect(sizeAt(20_000)).toBeLessThan(1.2 * sizeAt(2000));
});

test("a condition on arrays chooses entry by entry", () => {
  const text = "var x[1:4]\nx == if([1, 2, 3, 4] > 1 and [1, 2, 3, 4] != 3, [10, 20, 30, 40], -1)";
  expect(solve({ text }).variables.x).toEqual([-1, 20, -1, 40].map((each) => expect.closeTo(each, 9)));
});

test("a limit on a sum of squares is kept, and reached", () => {
  const result = solve({ text: `${CUBIC}minimize norm(c)\nsum((p(D.t) - D.level).^2) <= 300`, files });
  expect([result.status, result.certificate.verdict]).toEqual(["solved", "proved"]);
  expect(rows.reduce((sum, [t, level]) => sum + (cubic(result.variables.c, t) - level) ** 2, 0)).toBeCloseTo(300, 3);
});

test("the active rows of a minimax fit are named, and are its worst", () => {
  const text = `${CUBIC}minimize worst abs(p(D.t[i]) - D.level[i]) for i = 2:${ROWS}`;
  const { diagnosis, objective, variables } = solve({ text, files });
  expect(diagnosis.active).toHaveLength(5);
  for (const { indexNames, index } of diagnosis.active) {
    const [t, level] = rows[index[0] - 1];
    expect(indexNames).toEqual(["i"]);
    expect(Math.abs(cubic(variables.c, t) - level)).toBeCloseTo(objective, 9);
  }
});

test("rows that cannot be met are one conflict", () => {
  const result = solve({ text: `${CUBIC}tight: abs(p(D.t) - D.level) <= 0.05`, files });
  expect([result.status, result.certificate.verdict, result.conflict]).toEqual(["infeasible", "proved", ["tight"]]);
});

test("a few rows that alone bound the problem are found", () => {
  const text = `${DATA}var a\nlet rare(t) = if(abs(t - 5) < 0.02, t, 0)\nmaximize a\na*rare(D.t) <= 1`;
  const top = Math.max(...rows.map(([t]) => t).filter((t) => Math.abs(t - 5) < 0.02));
  const result = solve({ text, files });
  expect([result.status, result.objective, result.constraints.length]).toEqual([
    "solved",
    expect.closeTo(1 / top, 9),
    1,
  ]);
});

test("nearly dependent columns do not pass a poor fit for the best", () => {
  const fit = (place) => solve({ text: `${DATA}var c[0:3]\nminimize sum((poly(c, ${place}) - D.level).^2)`, files });
  expect(fit("D.t + 2000").objective / fit("D.t").objective).toBeCloseTo(1, 4);
});

test("a sum that the problem does not only press down has its true value", () => {
  const mean = rows.reduce((sum, [t]) => sum + t, 0) / ROWS;
  for (const statements of [
    "mean(a*D.t) == 1",
    "minimize (mean(a*D.t) - 1)^2",
    "diff(mean((a*D.t).^2 ./ D.t), a) == 2",
  ])
    expect(solve({ text: `${DATA}var a\n${statements}`, files }).variables.a).toBeCloseTo(1 / mean, 6);
});

test("a root keeps its domain, though a few rows would leave it", () => {
  const top = Math.max(...rows.map(([, level]) => level));
  const lowest = solve({ text: `${DATA}var a in [-10, 10]\nminimize a\nsqrt(max(D.level + a)) <= 1`, files });
  expect(lowest.objective).toBeCloseTo(-top, 4);
});

test.each([
  ["minimize norm(a*log(D.level) - D.t)", "has no real value"],
  ["minimize norm(a./(D.t - D.t[700]))", "divides by 0"],
  ["minimize norm(bspline([a, 1, 2], 1, [0, 5, 9], D.t))", "runs only from 0 to 9"],
  [`a <= D.t[i + 1] for i = 1:${ROWS}`, "out of range"],
])("a fault in one row is reported: %s", (statement, words) => {
  expect(() => solve({ text: `${DATA}var a\n${statement}`, files })).toThrow(words);
});

test("verify finds the one row that a point breaks", () => {
  const text = `${DATA}var a\nminimize a\nover: a >= D.level`;
  const [second, top] = rows
    .map(([, level]) => level)
    .sort((a, b) => a - b)
    .slice(-2);
  const { feasibility } = verify({ text, files, at: { a: (second + top) / 2 } });
  expect([feasibility.verdict, rows[feasibility.at.index[0] - 1][1]]).toEqual(["violated", top]);
  expect(verify({ text, files, at: { a: top } }).message).toContain("feasible and optimal");
});

test("Cancel is heard while the rows are read, and in each round", () => {
  const request = { text: FITS["rising polynomial, 1-norm"], files: { "readings.csv": readings(20_000) } };
  expect(solve(request, { isCancelled: () => true }).message).toContain("while the problem was being read");
  let rounds = 0;
  const result = solve(request, { onIteration: () => rounds++, isCancelled: () => rounds >= 2 });
  expect([result.status, rounds]).toEqual(["cancelled", 2]);
});

test.each([40, ROWS])("a fit of %i rows that is written with a counter is drawn", (count) => {
  const text = `${CUBIC}minimize worst abs(p(D.t[i]) - D.level[i]) for i = 1:${count}`;
  const result = solve({ text, files });
  const [fit, residuals] = inspect({ kind: "figures", text, files, at: result });
  expect(fit.series.map(({ label }) => label)).toEqual(["measured", "fitted p"]);
  expect(fit.series[0].x).toEqual(rows.slice(0, count).map(([t]) => t));
  expect(Math.max(...residuals.series[0].y.map(Math.abs))).toBeCloseTo(result.objective, 9);
});

test("pictures and code have the values of all rows", () => {
  const text = `${CUBIC}let r = p(D.t) - D.level\nlet rms = sqrt(mean(r.^2))\nminimize rms\nband: abs(r) <= 2\nsum(r.^2) <= 1000`;
  const result = solve({ text, files });
  const errors = rows.map(([t, level]) => cubic(result.variables.c, t) - level);
  const overview = inspect({ kind: "overview", text, files, at: result });
  expect(overview.map(({ worst }) => worst.value)).toEqual([
    expect.closeTo(Math.max(...errors.map(Math.abs)) - 2, 9),
    expect.closeTo(ROWS * result.objective ** 2 - 1000, 6),
  ]);
  const [, residuals] = inspect({ kind: "figures", text, files, at: result });
  expect(residuals.series[0].y).toEqual(errors.map((error) => expect.closeTo(-error, 9)));
  const code = writeCode({ text, files, result, language: "python", name: "fit", title: "Fit", origin: "a test" });
  expect(Number(/^rms = .*# (\S+)/m.exec(code)[1])).toBeCloseTo(result.objective, 12);
  expect(code.length).toBeLessThan(4000);
});
