import { expect, test } from "vitest";
import { iterationTable, optimaTable, settingsTable } from "../../../renderer/result/tables.ts";
import { resolveOptions } from "../../../solver/model/options.ts";

const headings = ({ columns }) => columns.map(({ heading }) => heading);
const iteration = { x: [], objective: 1.5, violation: 0, innerSteps: 3, timeMs: 2 };

test("the iteration table has the columns of the method that ran", () => {
  const exchange = iterationTable({ constraints: ["a"], iterations: [{ ...iteration, points: 4 }] });
  expect(headings(exchange)).toEqual(["#", "Objective", "Violation", "Points", "Steps", "Time"]);
  const smoothing = iterationTable({
    constraints: ["a", "b"],
    iterations: [{ ...iteration, rho: 1e10, lambda: [100, 1000], gamma: [-2, -3] }],
  });
  expect(headings(smoothing).slice(3, 6)).toEqual(["ρ", "max λ", "max γ"]);
  expect(smoothing.rows).toEqual([["1", "1.5", "0", "1e10", "1000", "-2", "3", "2 ms"]]);
});

test("a local optimum is shown by its first few coordinates", () => {
  const localOptima = [{ objective: 2, hits: 7, variables: { c: [0, 1, 2, 3, 4, 5, 6] } }];
  const [row] = optimaTable({ localOptima, blocks: [{ name: "c", firstSubscripts: [0] }] }).rows;
  expect(row).toEqual(["2", "7", "c[0] = 0, c[1] = 1, c[2] = 2, c[3] = 3, c[4] = 4, c[5] = 5, …"]);
});

test("the settings are every parameter and the options that were changed", () => {
  expect(settingsTable({ parameters: { w: [1, 2] }, options: resolveOptions({ strict: true }) }).rows).toEqual([
    ["param w", "[1, 2]"],
    ["option strict", "true"],
  ]);
});
