import { describe, expect, it } from "vitest";
import { besidePaper } from "../../../../solver/views/experiments/paper-table.ts";
import { factorsOf, measuresOf, observe, withoutSuperseded } from "../../../../solver/views/experiments/sweep-table.ts";
import { profileRuns } from "../../../../solver/views/experiments/trials.ts";

const ANSWER = { status: "solved", verdict: "proved", sense: "minimize", objective: 1, worst: 0 };

describe("profiles of stored runs", () => {
  const USUAL = {
    problem: "p",
    method: "grid",
    textHash: "a",
    parameters: {},
    options: {},
    solveMs: 2,
    iterationCount: 3,
  };
  const profile = (...changes) =>
    profileRuns(
      changes.map((change) => ({ ...ANSWER, ...USUAL, ...change })),
      "time",
    );

  it("takes a text with its parameters as the problem, whatever its name", () => {
    const { problems } = profile(
      { parameters: { n: 1, c: 5 }, problem: "old name" },
      { parameters: { c: 5, n: 1 } },
      { parameters: { n: 2, c: 5 } },
      { textHash: "b" },
    );
    expect(problems).toEqual(["p (text 1), n = 1", "p (text 1), n = 2", "p (text 2)"]);
  });

  it("lets a method compete under each of its options, and takes seeds as repeats", () => {
    const { methods } = profile({}, { options: { seed: 2 }, solveMs: 4 }, { options: { "grid.points": 11 } });
    expect(methods.map(({ method, scores }) => [method, scores[0].cost])).toEqual([
      ["grid, grid.points = 1001", 3],
      ["grid, grid.points = 11", 2],
    ]);
  });

  it("does not split a method over options that belong to the problems", () => {
    expect(profile({}, { textHash: "b", options: { tolerance: 1e-9 } }).methods).toHaveLength(1);
  });
});

describe("a sweep's table", () => {
  const plan = { problems: [{ name: "p" }, { name: "p" }], methods: ["auto"], axes: [{ name: "n", values: [1, 2] }] };
  const row = (position, c, changes = {}) => {
    const sweep = { position, varied: [{ value: 1 + (position % 2) }] };
    const blocks = c ? [{ name: "c", firstSubscripts: [0], shape: [c.length] }] : [];
    return { ...ANSWER, method: "auto", sweep, variables: c && { c }, blocks, ...changes };
  };
  const rows = [
    row(0, [5]),
    row(1, [6, 7]),
    row(2, null, { status: "error" }),
    row(3, [8, 9], { verdict: "violated" }),
  ];
  const variables = measuresOf(rows).filter((measure) => measure.kind === "variable");

  it("offers every variable under the text's own subscripts", () => {
    expect(variables.map((measure) => [measure.label, ...rows.map(measure.of)])).toEqual([
      ["c[0]", 5, 6, null, 8],
      ["c[1]", null, 7, null, 9],
    ]);
  });

  it("drops a stopped run once its position has been run again", () => {
    const [retaken, waiting] = [0, 4].map((position) => row(position, null, { status: "interrupted" }));
    expect(withoutSuperseded([retaken, ...rows, waiting])).toEqual([...rows, waiting]);
  });

  it("leaves out what is no answer unless asked, and keeps namesakes apart", () => {
    expect(factorsOf(plan).map((factor) => factor.name)).toEqual(["n", "method", "problem"]);
    expect(observe(plan, rows, variables[0]).map((one) => one.value)).toEqual([5, 6, null, null]);
    expect(observe(plan, rows, variables[0], true)[3]).toEqual({ levels: [2, "auto", "p (2)"], value: 8 });
  });
});

it("sets runs beside the paper's example", () => {
  const table = besidePaper([{ problem: "paper-5-watson-14", objective: 3.25 }]);
  expect(table.map(({ runs }) => runs.map((one) => one.error))).toEqual([[], [], [], [], [0.25]]);
  expect(table[3].printedError).toBeCloseTo(7.4e-5, 6);
});
