/** Where a box of the search keeps a problem's variables. Its last position is the goal, which is minimised. */
import { ON_VARIABLES } from "../../expression/graph.ts";
import { stepOf } from "../../model/kinds.ts";
import type { Problem } from "../../model/problem.ts";
import type { Placement } from "./tape-writer.ts";

export class Formulation implements Placement {
  /** For each position in the box but the last, the problem's variable. Those that nothing uses are left out. */
  readonly variables: number[] = [];
  readonly size: number;
  /** The variable that is the goal or its negative, where the objective is one. Otherwise the goal is a new variable. */
  readonly goal: number | null = null;
  readonly negated: number | null = null;
  readonly #problem: Problem;
  readonly #positions: number[];

  constructor(problem: Problem) {
    const { graph, objective, constraints } = problem;
    this.#problem = problem;
    if (graph.kind[objective] === "variable" && stepOf(problem, graph.value[objective]) === 0) {
      this.goal = graph.value[objective];
      if (problem.sense === "maximize") this.negated = this.goal;
    }
    const roots = [objective];
    constraints.forEach(({ node, indexSet }) => roots.push(node, ...indexSet.where));
    graph.reachable(roots, ON_VARIABLES).forEach((node) => {
      if (graph.kind[node] === "variable" && graph.value[node] !== this.goal) this.variables.push(graph.value[node]);
    });
    this.variables.sort((a, b) => a - b);
    this.size = this.variables.length + 1;
    this.#positions = new Array<number>(problem.lower.length).fill(this.size - 1);
    this.variables.forEach((variable, position) => (this.#positions[variable] = position));
  }

  positionOf(variable: number): number {
    return this.#positions[variable];
  }

  /** A point of the problem as a point of the box. `objective` is in the sense of minimising. */
  toBox(x: Float64Array, objective: number): number[] {
    const point = this.variables.map((variable) => x[variable]);
    point.push(this.goal === null ? objective : this.negated === null ? x[this.goal] : -x[this.goal]);
    return point;
  }

  /** The point of the box at a place in `numbers`, as a point of the problem. The variables that are left out are as in `others`. */
  fromBox(numbers: Float64Array, at: number, others: Float64Array): Float64Array {
    const { variables } = this;
    const x = others.slice();
    for (let position = 0; position < variables.length; position++) x[variables[position]] = numbers[at + position];
    if (this.goal !== null) x[this.goal] = (this.negated === null ? 1 : -1) * numbers[at + variables.length];
    return x;
  }

  /** The problem's bounds: all the lower ends, and then all the upper ones. */
  get ends(): number[] {
    const { lower, upper } = this.#problem;
    const ends = this.toBox(lower, -Infinity).concat(this.toBox(upper, Infinity));
    if (this.negated === null) return ends;
    return ends.with(this.size - 1, -upper[this.negated]).with(-1, -lower[this.negated]);
  }

  /** The lower and the upper corner of the box whose ends are at a place in `numbers`. */
  cornersOf(numbers: Float64Array, at: number): Float64Array[] {
    const low = this.fromBox(numbers, at, this.#problem.lower);
    const high = this.fromBox(numbers, at + this.size, this.#problem.upper);
    if (this.negated !== null) [low[this.negated], high[this.negated]] = [high[this.negated], low[this.negated]];
    return [low, high];
  }

  get steps(): number[] {
    return this.variables.map((variable) => stepOf(this.#problem, variable)).concat(0);
  }
}
