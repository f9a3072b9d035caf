import { expect, test } from "vitest";
import { solve } from "../../../../solver/solve.ts";
import { searchCharts } from "../../../../solver/views/charts/search.ts";
import { variableCharts } from "../../../../solver/views/charts/variables.ts";
import { besideTable, multiplesOf } from "../../../../solver/views/report/beside.ts";
import { stateCertificate } from "../../../../solver/views/report/certificate.ts";
import { captionOfObjective } from "../../../../solver/views/report/outcome.ts";

test("a discrete answer stands beside the continuous one, with the integers of its steps", () => {
  const result = solve({
    text: "var a in [-1, 1] step 2^-4\nvar b in [0, 1] step 0.1\nvar n in [0, 9] integer\nminimize b + n - a\na <= -0.3\nb >= 0.25\nn >= 1.5",
  });
  expect(besideTable(result)?.rows).toEqual([
    ["objective", "2.6125", "", "2.05"],
    ["a", "-0.3125", "-5 × 2^-4", "-0.3"],
    ["b", "0.3", "3 × 0.1", "0.25"],
    ["n", "2", "", "1.5"],
  ]);
  expect(multiplesOf(result)).toEqual({ a: -5, b: 3 });
  expect(multiplesOf({ ...result, variables: { ...result.variables, b: 0.25 } })).toBeNull();
});

test("a problem with no objective claims no minimum, and has nothing beside its answer", () => {
  const result = solve({ text: "var x\nx >= y for y in [0, 1]" });
  expect([result.status, captionOfObjective(result), besideTable(result)]).toEqual(["solved", null, null]);
  expect(stateCertificate(result)).toBe("The problem has no objective, so any feasible point is an answer.");
  expect(captionOfObjective(solve({ text: "var x in [0, 1]\nminimize x" }))).toBe("Global minimum");
});

test("the plot of a long array keeps a single spike, and a zoom brings out every entry", () => {
  const x = Array.from({ length: 100_000 }, (_, k) => (k === 54_321 ? 7 : Math.sin(k / 5000)));
  const answer = { variables: { x }, blocks: [{ name: "x", offset: 0, firstSubscripts: [1], shape: [x.length] }] };
  const [whole] = variableCharts(answer)[0].series;
  expect(whole.x.length).toBeLessThan(2010);
  expect(whole.x[whole.y.indexOf(7)]).toBe(54_322);
  const [near] = variableCharts(answer, new Map([["x", [10, 13] as const]]))[0].series;
  expect(near.x).toEqual([1, 10, 11, 12, 13, 100_000]);
});

test("a wild first bound does not flatten the chart of a search", () => {
  const trace = [-1e9, -3, 0, 0.5, 0.9].map((bound, k) => ({ timeMs: k, boxes: 10 * k, objective: 1, bound }));
  const [values, gap] = searchCharts(trace);
  expect(values.y.range![0]).toBeGreaterThan(-10);
  expect(gap.series[0].y.at(-1)).toBeCloseTo(0.1 / 1.01);
});
