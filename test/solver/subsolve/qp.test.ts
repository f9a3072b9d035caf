import { expect, test } from "vitest";
import { cholesky, solveLower } from "../../../solver/numeric/cholesky.ts";
import { dot, setIdentity } from "../../../solver/numeric/dense.ts";
import { Polyhedron } from "../../../solver/subsolve/polyhedron.ts";
import { QpSolver } from "../../../solver/subsolve/qp.ts";
import { KINDS, largestExcess, polyhedronOf, randomInstance, solveWithHighs } from "./instances.ts";

function hessianOf({ size, root }) {
  return Float64Array.from({ length: size * size }, (_, at) => {
    const [i, j] = [Math.floor(at / size), at % size];
    return root.reduce((sum, row) => sum + row[i] * row[j], i === j ? 1 : 0);
  });
}

function inverseFactor(hessian, size) {
  const [factor, inverse] = [new Float64Array(size * size), setIdentity(new Float64Array(size * size), size)];
  expect(cholesky(hessian, size, 0, factor)).toBe(size);
  solveLower(factor, size, inverse);
  return inverse;
}

/** Checks the optimality conditions, which suffice for a convex program, and returns the objective. */
function certify(instance, hessian, set, qp) {
  const { size } = instance;
  const cost = Float64Array.from(instance.cost);
  const curvature = qp.x.map((_, i) => dot(hessian, i * size, qp.x, 0, size));
  const residual = curvature.map((value, j) => value + cost[j]);
  qp.active.forEach((side, k) => {
    expect(qp.multipliers[k]).toBeGreaterThanOrEqual(0);
    const normal = new Float64Array(size);
    set.addNormal(side, 1, normal);
    expect(dot(normal, 0, qp.x, 0, size)).toBeCloseTo(set.limit(side), 10);
    set.addNormal(side, qp.multipliers[k], residual);
  });
  expect(Math.hypot(...residual)).toBeLessThan(1e-8);
  expect(largestExcess(instance, qp.x)).toBeLessThan(1e-10);
  return dot(cost, 0, qp.x, 0, size) + dot(curvature, 0, qp.x, 0, size) / 2;
}

// The QP solver of HiGHS now and then fails, or stops early, on instances such as these.
function optimumByHighs(instance, hessian) {
  try {
    return solveWithHighs(instance, hessian).objective;
  } catch {
    return Infinity;
  }
}

test.each(KINDS.filter((kind) => kind !== "contradictory"))(
  "agrees with HiGHS on %s instances, cold and warm",
  (kind) => {
    let agreements = 0;
    for (let seed = 1; seed <= 40; seed++) {
      const instance = randomInstance(kind, seed);
      const [hessian, set] = [hessianOf(instance), polyhedronOf(instance)];
      const qp = new QpSolver(set);
      const [cold, warm] = [0, 1].map(() => {
        expect(qp.solve(inverseFactor(hessian, instance.size), Float64Array.from(instance.cost), qp.active)).toBe(
          "optimal",
        );
        return certify(instance, hessian, set, qp);
      });
      expect(warm).toBeCloseTo(cold, 8);
      if (Math.abs(cold - optimumByHighs(instance, hessian)) < 1e-5) agreements++;
    }
    expect(agreements).toBeGreaterThanOrEqual(36);
  },
);

test("finds the polyhedra empty that HiGHS does", () => {
  for (let seed = 1; seed <= 40; seed++) {
    const instance = randomInstance("contradictory", seed);
    expect(new QpSolver(polyhedronOf(instance)).solve(null, Float64Array.from(instance.cost))).toBe(
      solveWithHighs(instance).status,
    );
  }
});

test("a matrix that is not positive definite has no factor", () => {
  expect(cholesky(Float64Array.of(1, 2, 2, 1), 2, 0, new Float64Array(4))).toBe(1);
});

test("a long solve ends when it must stop, and a short one is not asked", () => {
  const solveInBox = (size, mustStop) => {
    const set = new Polyhedron(size);
    set.lower.fill(-1);
    const qp = new QpSolver(set, mustStop);
    return [qp.solve(null, new Float64Array(size).fill(2)), qp.active.length];
  };
  expect(solveInBox(400, () => false)).toEqual(["optimal", 400]);
  expect(solveInBox(10, () => true)).toEqual(["optimal", 10]);
  const [status, broughtIn] = solveInBox(400, () => true);
  expect(status).toBe("stalled");
  expect(broughtIn).toBeLessThan(100);
});
