import { describe, expect, it } from "vitest";
import { axisOf, formatLevel, toGrids, toSeries } from "../../../../solver/views/experiments/series.ts";

const NAMES = ["problem", "a", "b", "method"];
const sweep = ["spg", "grid"].flatMap((method) =>
  [3, 1, 2].flatMap((a) => [10, 20].map((b) => ({ levels: ["p", a, b, method], value: a === 2 ? null : a * b }))),
);

describe("a sweep's series and grids", () => {
  it("makes a sorted series for each combination of the other factors, with gaps for failures", () => {
    const { series } = toSeries(sweep, NAMES, 1);
    expect(series.map((one) => one.label)).toEqual(["b = 10, spg", "b = 20, spg", "b = 10, grid", "b = 20, grid"]);
    expect(series[1].points.map(Object.values)).toEqual([
      [1, 20],
      [2, null],
      [3, 60],
    ]);
  });

  it("places words in the order given", () => {
    expect(toSeries(sweep, NAMES, 3).axis).toEqual({ scale: "category", labels: ["spg", "grid"], positions: [0, 1] });
  });

  it("makes a grid for each combination of the other factors, with runs to come left empty", () => {
    const { columns, rows, grids } = toGrids(sweep.slice(0, 7), NAMES, [1, 2]);
    expect([columns.labels, rows.labels]).toEqual([
      ["1", "2", "3"],
      ["10", "20"],
    ]);
    expect(grids).toEqual([
      {
        label: "spg",
        cells: [
          [10, null, 30],
          [20, null, 60],
        ],
      },
      {
        label: "grid",
        cells: [
          [null, null, 30],
          [null, null, null],
        ],
      },
    ]);
  });

  it.each([
    [[1e-8, 1e-6, 1e-4], "log"],
    [[1, 2, 5, 10, 20], "log"],
    [[1, 50, 100, 150], "linear"],
    [[0, 10, 100], "linear"],
    [[true, false], "category"],
  ])("puts %j on a %s axis", (levels, scale) => {
    const observations = levels.map((level) => ({ levels: [level], value: 0 }));
    expect(axisOf(observations, 0).scale).toBe(scale);
  });

  it("shortens long numbers, unless two would then look alike", () => {
    const labels = (...levels) =>
      toSeries(
        levels.map((b) => ({ levels: [1, b], value: b })),
        ["a", "b"],
        0,
      ).series.map((one) => one.label);
    expect(labels(Math.sqrt(10), 1.0000001)).toEqual(["b = 3.16228", "b = 1.0000001"]);
    expect(labels(1, 1 + 1e-12)).toEqual(["b = 1", "b = 1.000000000001"]);
  });

  it("writes levels shortly and exactly", () => {
    expect([5e6, 1e-5, 0.25, 0, [1, [2e10]]].map(formatLevel)).toEqual(["5e6", "1e-5", "0.25", "0", "[1, [2e10]]"]);
  });
});
