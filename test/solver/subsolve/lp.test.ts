import { expect, test } from "vitest";
import { dot } from "../../../solver/numeric/dense.ts";
import { createRandom } from "../../../solver/numeric/random.ts";
import { DenseMaster } from "../../../solver/subsolve/lp.ts";
import { KINDS, largestExcess, polyhedronOf, randomInstance, solveWithHighs } from "./instances.ts";

/** The least value of cost · x + Σ multiplier · (row · x − limit) within the bounds. */
function dualValue({ rows, lower, upper }, cost, active) {
  const slopes = cost.map((value, j) =>
    active.reduce((sum, { row, multiplier }) => sum + multiplier * rows[row].row[j], value),
  );
  const terms = slopes.map((slope, j) => (Math.abs(slope) < 1e-9 ? 0 : slope * (slope > 0 ? lower[j] : upper[j])));
  return active.reduce(
    (sum, { row, multiplier }) => sum - multiplier * rows[row].limit,
    terms.reduce((a, b) => a + b),
  );
}

function check(instance, lp) {
  const { status, active } = lp;
  const cost = Float64Array.from(instance.cost);
  const reference = solveWithHighs(instance);
  expect(status).toBe(reference.status);
  if (status === "infeasible")
    return expect(
      dualValue(
        instance,
        cost.map(() => 0),
        active,
      ),
    ).toBeGreaterThan(1e-6);
  if (status === "optimal") expect(dualValue(instance, cost, active)).toBeCloseTo(reference.objective, 6);
  expect(largestExcess(instance, lp.x)).toBeLessThan(1e-9);
  if (status === "optimal") return expect(dot(cost, 0, lp.x, 0, instance.size)).toBeCloseTo(reference.objective, 7);
  expect(dot(cost, 0, lp.ray, 0, instance.size)).toBeLessThan(0);
  expect(
    largestExcess(
      instance,
      lp.x.map((value, j) => value + 1e4 * lp.ray[j]),
    ),
  ).toBeLessThan(1e-7);
}

test.each(KINDS)("agrees with HiGHS on %s instances", (kind) => {
  const statuses = new Set();
  for (let seed = 1; seed <= 60; seed++) {
    const instance = randomInstance(kind, seed);
    const lp = new DenseMaster(
      polyhedronOf(instance),
      Float64Array.from(instance.cost),
      new Float64Array(instance.size),
    );
    const solution = lp.solve();
    check(instance, solution);
    statuses.add(solution.status);
  }
  expect(statuses).toContain({ contradictory: "infeasible", "few rows": "unbounded" }[kind] ?? "optimal");
});

test("goes on from its last vertex when rows are added", () => {
  let [warm, cold] = [0, 0];
  for (let seed = 1; seed <= 30; seed++) {
    const instance = randomInstance("plain", seed);
    const create = (set) => new DenseMaster(set, Float64Array.from(instance.cost), new Float64Array(instance.size));
    const set = polyhedronOf({ ...instance, rows: instance.rows.slice(3) });
    const lp = create(set);
    lp.solve();
    warm -= lp.pivots;
    for (const { row, limit } of instance.rows.slice(0, 3)) set.add(Float64Array.from(row), 0, 1, limit);
    check({ ...instance, rows: [...instance.rows.slice(3), ...instance.rows.slice(0, 3)] }, lp.solve());
    warm += lp.pivots;
    const fresh = create(set);
    fresh.solve();
    cold += fresh.pivots;
  }
  expect(warm).toBeLessThan(cold / 3);
});

test.each(KINDS)("stays right on %s instances as bounds, rows and cost change", (kind) => {
  for (let seed = 1; seed <= 15; seed++) {
    const whole = randomInstance(kind, seed);
    const random = createRandom(seed);
    const lp = new DenseMaster(polyhedronOf(whole), Float64Array.from(whole.cost), new Float64Array(whole.size));
    for (let node = 0; node < 6; node++) {
      const lower = whole.lower.map(() => (random() < 0.5 ? -Infinity : Math.floor(-6 * random()) + 1));
      const upper = whole.upper.map(() => (random() < 0.5 ? Infinity : Math.floor(6 * random()) + 1));
      const rows = whole.rows.slice(0, Math.ceil(whole.rows.length * (0.5 + random())));
      const cost = node % 3 === 2 ? whole.cost.map((value) => -value) : whole.cost;
      lp.truncate(rows.length);
      for (const { row, limit } of rows.slice(lp.rowCount)) lp.addRow(Float64Array.from(row), limit);
      lp.setBounds(lower, upper);
      lp.setCost(cost);
      check({ ...whole, rows, lower, upper, cost }, lp.solve());
    }
  }
});
