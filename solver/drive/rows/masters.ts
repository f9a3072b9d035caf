/** Has master problems solved, by whatever solves problems without long data. */
import type { Certificate } from "../../certify/claim.ts";
import type { Feasibility } from "../../certify/types.ts";
import type { Options } from "../../model/options.ts";
import type { NamedVariables, Problem, Structure, VariableBlock } from "../../model/problem.ts";
import { scalarsFor } from "../../model/variables.ts";
import type { Status } from "../statuses.ts";
import type { Master, Reduced } from "./reduced.ts";

/** As much of a result as the rounds need. */
export interface Solved {
  readonly status: Status;
  readonly structure: Structure;
  readonly objective: number | null;
  readonly variables: NamedVariables;
  readonly blocks: readonly VariableBlock[];
  readonly feasibility: Feasibility;
  readonly certificate?: Certificate;
}

export interface Answer<Result extends Solved> {
  readonly master: Master;
  readonly result: Result;
  readonly x: Float64Array;
  /** Whether the point is the master's optimum: a local one, or for a convex master one that a bound comes close to. */
  readonly isOptimal: boolean;
}

export type Solver<Result extends Solved> = (
  problem: Problem,
  start: Float64Array,
  options: Options,
  prefersSparse: boolean,
) => Result;

/** The share of the gap that a master may leave open. */
const MASTER_SHARE = 0.25;
/** A gap this small is held open by rounding. */
const CLOSE_GAP = 1e-4;

export function answerOf<Result extends Solved>(master: Master, result: Result): Answer<Result> {
  const { level } = master.problem;
  const { status, structure, variables, objective, certificate } = result;
  const x = master.problem.start.slice();
  for (const block of result.blocks) x.set(scalarsFor(block, variables[block.name]) ?? [], block.offset);
  if (level !== null) x[level] = objective ?? 0;
  const isClose = structure === "nonconvex" || (certificate?.gap ?? Infinity) <= CLOSE_GAP;
  return { master, result, x, isOptimal: status === "solved" && isClose };
}

export class Masters<Result extends Solved> {
  readonly results: Result[] = [];
  readonly #reduced: Reduced;
  readonly #options: Options;
  readonly #solver: Solver<Result>;
  #prefersSparse = false;

  constructor(reduced: Reduced, options: Options, solver: Solver<Result>) {
    this.#reduced = reduced;
    this.#options = options;
    this.#solver = solver;
  }

  /** Sparse rows suit the many corners of a bound. They also change the basis of squares that are nearly dependent. */
  solve(master: Master, start: Float64Array, purpose: "start" | "step" | "bound"): Answer<Result> {
    const { sums, terms } = this.#reduced;
    const { gap, starts } = this.#options;
    const options = {
      ...this.#options,
      gap: MASTER_SHARE * gap,
      starts: purpose === "start" || sums.size === 0 ? starts : 1,
    };
    const prefersSparse = purpose === "bound" || this.#prefersSparse;
    const result = this.#solver(master.problem, start, options, prefersSparse);
    this.results.push(result);
    const isOpen =
      result.certificate?.verdict !== "proved" && result.status !== "cancelled" && result.status !== "limit";
    if (prefersSparse || !isOpen || !terms.some(({ design }) => design.frame)) return answerOf(master, result);
    this.#prefersSparse = true;
    return this.solve(master, start, purpose);
  }
}
