import { expect, test } from "vitest";
import { dot } from "../../../solver/numeric/dense.ts";
import { LpSolver } from "../../../solver/subsolve/lp.ts";
import { KINDS, largestExcess, polyhedronOf, randomInstance, solveWithHighs } from "./instances.ts";

function check(instance, lp, status) {
  const cost = Float64Array.from(instance.cost);
  const reference = solveWithHighs(instance);
  expect(status).toBe(reference.status);
  if (status === "infeasible") return;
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
    const lp = new LpSolver(polyhedronOf(instance), Float64Array.from(instance.cost), new Float64Array(instance.size));
    const status = lp.solve();
    check(instance, lp, status);
    statuses.add(status);
  }
  expect(statuses).toContain({ contradictory: "infeasible", "few rows": "unbounded" }[kind] ?? "optimal");
});

test("goes on from its last vertex when rows are added", () => {
  let [warm, cold] = [0, 0];
  for (let seed = 1; seed <= 30; seed++) {
    const instance = randomInstance("plain", seed);
    const create = (set) => new LpSolver(set, Float64Array.from(instance.cost), new Float64Array(instance.size));
    const set = polyhedronOf({ ...instance, rows: instance.rows.slice(3) });
    const lp = create(set);
    lp.solve();
    warm -= lp.pivots;
    for (const { row, limit } of instance.rows.slice(0, 3)) set.add(Float64Array.from(row), 0, 1, limit);
    check(instance, lp, lp.solve());
    warm += lp.pivots;
    const fresh = create(set);
    fresh.solve();
    cold += fresh.pivots;
  }
  expect(warm).toBeLessThan(cold / 3);
});
