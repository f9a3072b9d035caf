import { expect, test } from "vitest";
import { HighsMaster } from "../../../solver/subsolve/highs.ts";
import { DenseMaster } from "../../../solver/subsolve/lp.ts";
import { KINDS, largestExcess, polyhedronOf, randomInstance } from "./instances.ts";

const times = (a, b) => a.reduce((sum, value, j) => sum + value * b[j], 0);

test.each(KINDS)("HiGHS answers as the dense master does on %s instances, without waiting", (kind) => {
  for (let seed = 1; seed <= 12; seed++) {
    const instance = randomInstance(kind, seed);
    const [cost, lower, upper] = [instance.cost, instance.lower, instance.upper].map((each) => Float64Array.from(each));
    const master = new HighsMaster(
      cost.map(Math.abs),
      lower.map(() => -1),
      upper.map(() => 1),
    );
    for (const { row, limit } of [...instance.rows, { row: instance.cost, limit: -1e6 }])
      master.addRow(Float64Array.from(row), limit);
    master.solve();
    master.truncate(instance.rows.length);
    master.setBounds(lower, upper);
    master.setCost(cost);
    const { status, x, active, ray } = master.solve();
    master.dispose();
    const dense = new DenseMaster(polyhedronOf(instance), cost, new Float64Array(instance.size)).solve();
    expect(status).toBe(dense.status);
    if (status === "optimal") {
      expect(largestExcess(instance, x)).toBeLessThan(1e-8);
      expect(times(cost, x)).toBeCloseTo(times(cost, dense.x), 6);
    } else if (status === "unbounded") {
      expect(times(cost, ray)).toBeLessThan(0);
      for (const { row } of instance.rows) expect(times(row, ray)).toBeLessThan(1e-8);
    } else {
      const slopes = cost.map((_, j) =>
        active.reduce((sum, { row, multiplier }) => sum + multiplier * instance.rows[row].row[j], 0),
      );
      const least = slopes.reduce(
        (sum, slope, j) => sum + (Math.abs(slope) < 1e-9 ? 0 : slope * (slope > 0 ? lower[j] : upper[j])),
        0,
      );
      expect(least).toBeGreaterThan(
        active.reduce((sum, { row, multiplier }) => sum + multiplier * instance.rows[row].limit, 0),
      );
    }
  }
});

test("a program on which HiGHS breaks down is stalled, and no error", () => {
  const free = (end) => Float64Array.of(end, end);
  const master = new HighsMaster(Float64Array.of(1e25, -3e24), free(-Infinity), free(Infinity));
  master.addRow(Float64Array.of(-1, 1), 1);
  master.addRow(Float64Array.of(1, 1), 1);
  expect(master.solve().status).toBe("stalled");
  master.dispose();
});
