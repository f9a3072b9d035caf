import type { CreateHintProgram } from "../certify/hints.ts";
import { LpSolver } from "./lp.ts";
import { Polyhedron } from "./polyhedron.ts";

/** The dense simplex method, in the form in which the proofs ask for it. */
export const createHintProgram: CreateHintProgram = (cost, lower, upper) => {
  const set = new Polyhedron(cost.length, lower, upper);
  const solver = new LpSolver(set, cost, new Float64Array(cost.length));
  return {
    addRow: (row, limit) => void set.add(row, 0, 1, limit),
    solve(mustStop) {
      const status = solver.solve(mustStop);
      const active = solver.activeRows.map(({ side, multiplier }) => ({ row: side, multiplier }));
      return { status, x: solver.x, active, ray: solver.ray };
    },
  };
};
