import { describe, expect, it } from "vitest";
import { overlayConstraints, overlayConvergence } from "../../../renderer/experiments/compare/overlays.ts";
import { sideBySide } from "../../../renderer/experiments/compare/side-by-side.ts";

const SUMMARY = {
  name: "",
  problem: "p",
  method: "auto",
  textHash: "a",
  overrides: {},
  sweep: null,
  bound: null,
  appVersion: "1",
};
const iterations = [
  { objective: 5, timeMs: 0.5 },
  { objective: 2, timeMs: 4 },
];
const result = {
  objective: 2,
  iterations,
  parameters: { n: 1 },
  options: { seed: 1 },
  variables: { c: [7] },
  blocks: [{ name: "c", firstSubscripts: [0] }],
};
const solved = { ...SUMMARY, request: {}, result };
const crashed = {
  ...SUMMARY,
  name: "crashed",
  textHash: "b",
  request: { parameters: { n: 2 }, options: { seed: 1 } },
  result: null,
};

describe("a comparison", () => {
  it("lists the settings that differ, also of a run with no result", () => {
    const [, settings, variables] = sideBySide([solved, crashed, solved], false);
    expect(settings.lines.map(({ label, cells }) => [label, ...cells])).toEqual([
      ["Text", "text 1", "text 2", "text 1"],
      ["param n", "1", "2", "1"],
    ]);
    expect(variables.lines).toEqual([{ label: "c[0]", cells: ["7", "–", "7"], differs: true }]);
  });

  it("keeps a run's number and colour where another has nothing to draw", () => {
    const entrants = [crashed, solved].map((run, position) => ({ run, position }));
    expect(overlayConvergence(entrants, "objective", "time")).toMatchObject([
      { label: "2 · p · auto", colour: 1, x: [0.5, 4], y: [5, 2] },
    ]);
    expect(overlayConvergence(entrants, "distance", "iteration")).toMatchObject([{ x: [1, 2], y: [3, 0] }]);
  });

  it("overlays constraints of the same label", () => {
    const picture = (label) => ({
      label,
      curves: [{ axis: { name: "y", range: [0, 1], scale: "linear" }, positions: [0], values: [1] }],
    });
    const charts = overlayConstraints([
      { run: solved, position: 0, pictures: [picture("wave")] },
      { run: solved, position: 1, pictures: [picture("cap"), picture("wave")] },
    ]);
    expect(charts.map(({ title, series }) => [title, series.map(({ colour }) => colour)])).toEqual([
      ["wave over y", [0, 1]],
      ["cap over y", [1]],
    ]);
  });
});
