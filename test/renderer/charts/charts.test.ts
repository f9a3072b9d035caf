import { describe, expect, test } from "vitest";
import { convergenceSeries } from "../../../solver/views/charts/convergence.ts";
import { homeSpans, withEqualUnits } from "../../../solver/views/charts/extent.ts";
import { formatOnAxis, horizontalTicks, scaleOf } from "../../../solver/views/charts/scales.ts";
import { faultsInForm, filledIn } from "../../../renderer/charts/panels/plots.ts";
import { chosenOf, highest, standingsAt } from "../../../renderer/charts/panels/summaries.ts";
import type { ChartAxis } from "../../../solver/views/charts/types.ts";
import { resolveOptions } from "../../../solver/model/options.ts";

function labels(axis: Partial<ChartAxis>, low: number, high: number, count = 5) {
  const scale = scaleOf({ label: "", ...axis });
  return scale.ticks([scale.coordinate(low), scale.coordinate(high)], count).map(({ label }) => label);
}

describe("ticks", () => {
  test("are round, in one notation, at any size", () => {
    expect(labels({}, -0.1, 0.35)).toEqual(["-0.1", "0", "0.1", "0.2", "0.3"]);
    expect(labels({}, -2.5e-20, 1e-20)).toEqual(["-2e-20", "-1e-20", "0", "1e-20"]);
    expect(labels({}, 0, 2e-4)).toEqual(["0", "5e-5", "1e-4", "1.5e-4", "2e-4"]);
    expect(labels({}, 0, 4e30)).toEqual(["0", "1e30", "2e30", "3e30", "4e30"]);
    expect(labels({ integer: true }, 0.5, 2.5)).toEqual(["1", "2"]);
  });

  test("differ from each other in a deep zoom, and so do read-outs", () => {
    expect(labels({}, 0.6180335, 0.618034, 3)).toEqual(["0.6180336", "0.6180338", "0.618034"]);
    expect(formatOnAxis({ label: "" }, 0.618033912, [0.6180335, 0.618034])).toBe("0.618033912");
  });

  test("on a logarithmic axis fall on decades", () => {
    expect(labels({ scale: "log" }, 0.01, 100)).toEqual(["0.01", "0.1", "1", "10", "100"]);
    expect(labels({ scale: "log" }, 100, 1e35)).toEqual(["1e10", "1e20", "1e30"]);
    expect(labels({ scale: "log" }, 2, 6)).toEqual(["2", "3", "4", "5", "6"]);
    expect(labels({ linearWithin: 0.1 }, -2000, 0.5, 8)).toEqual(["-1000", "-100", "-10", "-1", "-0.1", "0", "0.1"]);
  });

  test("thin out where their labels are long", () => {
    const names = Array.from({ length: 40 }, (_, k) => `a long name ${k}`);
    expect(horizontalTicks(scaleOf({ label: "", categories: names }), [-0.5, 39.5], 500).length).toBeLessThanOrEqual(4);
  });
});

describe("what is in sight", () => {
  const x = Array.from({ length: 1000 }, (_, k) => (k + 0.5) / 1000);
  const height = (f: (x: number) => number) =>
    homeSpans([{ label: "", x, y: x.map(f) }], { label: "", range: [0, 1] }, { label: "" }, 0)[1];

  test("includes a narrow peak and the reference line, but not the top of a pole", () => {
    expect(height((at) => (at === x[618] ? 1000 : 0))[1]).toBeGreaterThan(1000);
    expect(height((at) => -5 - at)[1]).toBeGreaterThan(0);
    expect(height((at) => 1 / (at - 0.5) ** 2)[1]).toBeLessThan(1e5);
  });

  test("keeps a circle round", () => {
    const [across, up] = withEqualUnits(
      [
        [-1, 1],
        [-1, 1],
      ],
      600,
      300,
    );
    expect([across, up]).toEqual([
      [-2, 2],
      [-1, 1],
    ]);
  });
});

test("convergence gives the distance from the final objective, and only the measures that a run has", () => {
  const iterations = [5, 3.5, 3].map((objective, k) => ({
    x: [],
    objective,
    violation: 0,
    innerSteps: 1,
    timeMs: 2 * k,
    lambda: [10 ** k, 7],
  }));
  const run = { iterations, objective: 3, constraints: ["low", "high"] };
  expect(convergenceSeries(run, "distance", "time")).toMatchObject([{ x: [0, 2, 4], y: [2, 0.5, 0] }]);
  expect(convergenceSeries(run, "rho")).toEqual([]);
  expect(convergenceSeries(run, "lambda")).toMatchObject([
    { label: "λ of low", y: [1, 10, 100] },
    { label: "λ of high", y: [7, 7, 7] },
  ]);
});

test("the constraint shown first is the worst, or the first of those that are active", () => {
  const run = { diagnosis: null, options: resolveOptions() };
  const summaries = (...values: (number | null)[]) =>
    values.map((value, constraint) => ({
      constraint,
      label: "",
      equality: false,
      axes: [],
      worst: { index: [], value },
    }));
  expect(summaries(-1, 1e-12, 0.1, null).map(standingsAt(run))).toEqual(["slack", "active", "violated", "undefined"]);
  expect(chosenOf(summaries(-1, -1e-12, 1e-12), null, run)?.constraint).toBe(1);
  expect(chosenOf(summaries(0, 0.1, 0.2), null, run)?.constraint).toBe(2);
  expect(chosenOf(summaries(0, 0.1, 0.2), 0, run)?.constraint).toBe(0);
  expect(highest(summaries(-3, -1, -5, 0), 2).map(({ constraint }) => constraint)).toEqual([1, 3]);
});

test("a fault stays with its row when a blank row comes before it", () => {
  const { plot, rows } = filledIn({
    expressions: [" ", "q"],
    against: " ",
    indices: [{ name: "y", from: "", to: "" }],
  });
  expect(plot).toMatchObject({ expressions: ["q"], against: "" });
  expect(faultsInForm([{ field: "expression", position: 0, message: "", from: 0, to: 1 }], rows)[0].position).toBe(1);
});
