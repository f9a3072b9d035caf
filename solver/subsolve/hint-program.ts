import type { CreateMaster } from "../numeric/master.ts";
import { DenseMaster } from "./lp.ts";
import { Polyhedron } from "./polyhedron.ts";

/** The dense simplex method, in the form in which the proofs ask for it. */
export const createHintProgram: CreateMaster = (cost, lower, upper) =>
  new DenseMaster(new Polyhedron(cost.length, lower.slice(), upper.slice()), cost, new Float64Array(cost.length));
