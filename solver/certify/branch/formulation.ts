/** A problem in the form that the search takes: minimise the last variable of a box, subject to pieces g ≤ 0. */
import { ON_VARIABLES, type NodeId } from "../../expression/graph.ts";
import { splitCorners } from "../../expression/split.ts";
import { stepOf } from "../../model/kinds.ts";
import type { Constraint, Problem } from "../../model/problem.ts";
import { signOver } from "../../model/sign.ts";
import { TapeWriter, type Placement } from "./tape-writer.ts";

export interface SearchPiece {
  /** The position in the problem's constraints; null for the objective. */
  readonly constraint: number | null;
  /** g, and −h for each condition h that moves. */
  readonly alternatives: readonly TapeWriter[];
  /** The conditions that do not move. */
  readonly fences: readonly TapeWriter[];
  readonly definesGoal: boolean;
}

export class Formulation implements Placement {
  /** For each position in the box but the last, the problem's variable. Those that nothing uses are left out. */
  readonly variables: readonly number[];
  /** The variable that is the goal or its negative, where the objective is one. Otherwise the goal is a new variable. */
  readonly goal: number | null = null;
  readonly negated: number | null = null;
  readonly pieces: SearchPiece[] = [];
  readonly #problem: Problem;
  readonly #positions: Map<number, number>;

  constructor(problem: Problem) {
    const { graph, objective, constraints } = problem;
    const sign = problem.sense === "minimize" ? 1 : -1;
    this.#problem = problem;
    if (graph.kind[objective] === "variable" && stepOf(problem, graph.value[objective]) === 0) {
      this.goal = graph.value[objective];
      if (sign < 0) this.negated = this.goal;
    }
    const roots = [objective, ...constraints.flatMap(({ node, indexSet }) => [node, ...indexSet.where])];
    this.variables = graph
      .reachable(roots, ON_VARIABLES)
      .filter((node) => graph.kind[node] === "variable" && graph.value[node] !== this.goal)
      .map((node) => graph.value[node])
      .sort((a, b) => a - b);
    this.#positions = new Map(this.variables.map((variable, position) => [variable, position]));
    if (this.goal === null) {
      const alternatives = [new TapeWriter(graph, this, objective, sign, this.variables.length)];
      this.pieces.push({ constraint: null, alternatives, fences: [], definesGoal: true });
    }
    constraints.forEach((constraint, k) => this.#addPieces(constraint, k));
  }

  get size(): number {
    return this.variables.length + 1;
  }

  positionOf(variable: number): number {
    return this.#positions.get(variable) ?? this.variables.length;
  }

  /** A point of the problem as a point of the box. `objective` is in the sense of minimising. */
  toBox(x: Float64Array, objective: number): number[] {
    const goal = this.goal === null ? objective : this.negated === null ? x[this.goal] : -x[this.goal];
    return [...this.variables.map((variable) => x[variable]), goal];
  }

  /** A point of the box as a point of the problem, with the variables that are left out as in `others`. */
  fromBox(point: Float64Array, others: Float64Array): Float64Array {
    const x = others.slice();
    this.variables.forEach((variable, position) => (x[variable] = point[position]));
    if (this.goal !== null) x[this.goal] = (this.negated === null ? 1 : -1) * point[this.variables.length];
    return x;
  }

  /** All the lower ends, and then all the upper ones. */
  endsOf(lower: Float64Array, upper: Float64Array): number[] {
    const [low, high] = [this.toBox(lower, -Infinity), this.toBox(upper, Infinity)];
    const last = this.variables.length;
    if (this.negated !== null) [low[last], high[last]] = [high[last], low[last]];
    return [...low, ...high];
  }

  /** The reverse of `endsOf`. */
  cornersOf(ends: Float64Array): Float64Array[] {
    const [low, high] = [
      this.fromBox(ends, this.#problem.lower),
      this.fromBox(ends.subarray(this.size), this.#problem.upper),
    ];
    if (this.negated !== null) [low[this.negated], high[this.negated]] = [high[this.negated], low[this.negated]];
    return [low, high];
  }

  get steps(): number[] {
    return [...this.variables.map((variable) => stepOf(this.#problem, variable)), 0];
  }

  /** 1 for each variable whose range matters to how tight a relaxation is. Any variable of a choice does. */
  get curved(): number[] {
    const curved = new Array<number>(this.size).fill(0);
    for (const { alternatives } of this.pieces)
      for (const tape of alternatives) for (const j of tape.variables(alternatives.length === 1)) curved[j] = 1;
    return curved;
  }

  #addPieces({ node, equality, indexSet, definesLevel }: Constraint, constraint: number): void {
    const problem = this.#problem;
    const { graph } = problem;
    const write = (root: NodeId, sign: number): TapeWriter => new TapeWriter(graph, this, root, sign);
    const moves = (condition: NodeId): boolean => graph.dependsOn(condition, ON_VARIABLES);
    const fences = indexSet.where.filter((condition) => !moves(condition)).map((condition) => write(condition, 1));
    const escapes = indexSet.where.filter(moves).map((condition) => write(condition, -1));
    const sides = equality
      ? [write(node, 1), write(node, -1)]
      : splitCorners(graph, node, (weight) => signOver(problem, weight, indexSet)).map((part) => write(part, 1));
    for (const side of sides) {
      const definesGoal = definesLevel && problem.level !== null && side.variables(false).includes(this.size - 1);
      this.pieces.push({ constraint, alternatives: [side, ...escapes], fences, definesGoal });
    }
  }
}
