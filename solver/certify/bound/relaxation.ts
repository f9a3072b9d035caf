/** A linear relaxation of a problem around a point, from tangents at finitely many index points. */
import type { NodeId } from "../../expression/graph.ts";
import { splitCorners } from "../../expression/split.ts";
import { isMoving } from "../../model/index-set.ts";
import type { IndexSet, Problem } from "../../model/problem.ts";
import { signOver, SINGLE_POINT } from "../../model/sign.ts";
import { Balls } from "../../numeric/intervals/balls.ts";
import {
  add,
  between,
  EVERYTHING,
  exactly,
  negate,
  subtract,
  ZERO,
  type Interval,
} from "../../numeric/intervals/interval.ts";
import { Expressions } from "../expressions/expressions.ts";
import type { Cut, LinearRelaxation } from "./cut.ts";
import { drawInside } from "./inside.ts";
import { Tangents } from "./tangent.ts";
import { isConvex } from "../../model/convexity.ts";

/** A piece of a constraint at one index point, and its weight at the solution. */
export interface Contact {
  readonly constraint: number;
  /** The constraint's node, or one of the pieces into which its corners split it. */
  readonly node: NodeId;
  readonly point: ArrayLike<number>;
  readonly multiplier: number;
}

/** What is minimised: the problem's objective, or the largest violation of its constraints. */
export type Aim = "objective" | "violation";

/** Where a cut comes from. It can be taken again at another point. */
export interface Source {
  /** Null for the objective, and for a variable's bound. */
  readonly constraint: number | null;
  readonly multiplier: number;
  readonly isCurved: boolean;
  readonly cutAt: (x: Float64Array) => Cut | null;
}

type Tangent = Omit<Cut, "equality">;

function once<Value>(compute: () => Value): () => Value {
  let known: { value: Value } | undefined;
  return () => (known ??= { value: compute() }).value;
}

function opposite({ columns, slopes, value }: Tangent): Tangent {
  const negated = new Balls(columns.length);
  columns.forEach((_, at) => negated.set(at, -slopes.centres[at], slopes.radii[at]));
  return { columns, slopes: negated, value: negate(value) };
}

/** The columns are the steps of the variables from `centre`, and last the step of what is minimised from `height`. */
export class Relaxation implements LinearRelaxation {
  readonly cuts: Cut[] = [];
  /** One for each cut. */
  readonly sources: Source[] = [];
  readonly steps: readonly Interval[];
  readonly problem: Problem;
  readonly centre: Float64Array;
  readonly height: number;
  readonly #aim: Aim;
  readonly #expressions: Expressions;
  /** By constraint, and then by the node of each piece. */
  readonly #tangents = new Map<number, Map<NodeId, () => Tangents>>();

  constructor(problem: Problem, aim: Aim, centre: Float64Array, height: number) {
    const { graph, lower, upper, objective, sense } = problem;
    this.problem = problem;
    this.centre = centre;
    this.height = height;
    this.#aim = aim;
    this.#expressions = new Expressions(graph, centre);
    this.steps = [
      ...Array.from(centre, (value, j) => subtract(between(lower[j], upper[j]), exactly(value))),
      EVERYTHING,
    ];
    if (aim === "violation") return;
    const tangents = this.#tangentsOf(
      sense === "minimize" ? objective : graph.apply("negate", objective),
      SINGLE_POINT,
    );
    const cutAt = (x: Float64Array): Cut | null => this.#finish(tangents.at(x, []), x, true, false);
    this.add({ constraint: null, multiplier: 1, isCurved: !tangents.isAffine, cutAt });
  }

  /** Adds a source's cut at x, or one that has been taken from it. Returns whether there was one. */
  add(source: Source, cut = source.cutAt(this.centre)): boolean {
    if (cut === null) return false;
    this.cuts.push(cut);
    this.sources.push(source);
    return true;
  }

  /** Adds a contact's cut at x, if its index point is proved to be in the set and its tangent to lie below. */
  addContact({ constraint, node, point, multiplier }: Contact, x = this.centre): boolean {
    const { equality, indexSet, definesLevel } = this.problem.constraints[constraint];
    if (isMoving(this.problem.graph, indexSet)) return false;
    const inside = drawInside(this.#expressions, indexSet, point);
    const tangents = this.#piecesOf(constraint).get(node)?.();
    if (!inside || !tangents || (equality && !tangents.isAffine)) return false;
    // A level can always be raised, so what defines one is never violated.
    const isEased = this.#aim === "violation" && !definesLevel;
    const cutAt = (at: Float64Array): Cut | null => {
      const tangent = tangents.at(at, inside);
      const isFlipped = tangent !== null && equality && isEased && tangent.value.high < 0;
      return this.#finish(isFlipped ? opposite(tangent) : tangent, at, isEased, equality && !isEased);
    };
    const source = {
      constraint,
      multiplier: isEased ? Math.abs(multiplier) : multiplier,
      isCurved: !tangents.isAffine,
      cutAt,
    };
    return this.add(source, cutAt(x));
  }

  /** Adds each finite bound as a cut, so that it can have a multiplier like any other. */
  addBounds(): void {
    this.steps.forEach(({ low, high }, j) => {
      for (const [slope, value] of [
        [-1, low],
        [1, -high],
      ].filter(([, each]) => Number.isFinite(each))) {
        const slopes = new Balls(1);
        slopes.set(0, slope);
        const cut = { columns: [j], slopes, value: exactly(value), equality: false };
        this.add({ constraint: null, multiplier: 0, isCurved: false, cutAt: () => cut });
      }
    });
  }

  #tangentsOf(node: NodeId, indexSet: IndexSet): Tangents {
    return new Tangents(
      this.problem,
      node,
      indexSet,
      once(() => isConvex(this.problem, node, indexSet)),
    );
  }

  #piecesOf(constraint: number): Map<NodeId, () => Tangents> {
    const known = this.#tangents.get(constraint);
    if (known) return known;
    const { problem } = this;
    const { node, equality, indexSet } = problem.constraints[constraint];
    const split = equality ? [] : splitCorners(problem.graph, node, (weight) => signOver(problem, weight, indexSet));
    const pieces = new Map([node, ...split].map((piece) => [piece, once(() => this.#tangentsOf(piece, indexSet))]));
    this.#tangents.set(constraint, pieces);
    return pieces;
  }

  /** How much a tangent rises from x to the centre; null after an overflow. */
  #shift({ columns, slopes }: Tangent, x: Float64Array): Interval | null {
    const shift = new Balls(2);
    columns.forEach((j, at) => {
      if (x[j] === this.centre[j]) return;
      shift.set(1, this.centre[j]);
      shift.add(1, -x[j], 0);
      shift.addProduct(0, slopes.centres[at], slopes.radii[at], shift.centres[1], shift.radii[1]);
    });
    return shift.isFinite(0) ? shift.interval(0) : null;
  }

  /** Moves a tangent's origin from x to the centre. With `isCapped`, it is at most what is minimised, and not 0. */
  #finish(tangent: Tangent | null, x: Float64Array, isCapped: boolean, equality: boolean): Cut | null {
    if (tangent === null) return null;
    const { columns, slopes } = tangent;
    const shift = x === this.centre ? ZERO : this.#shift(tangent, x);
    if (shift === null) return null;
    const value = add(tangent.value, shift);
    if (!isCapped) return { columns, slopes, value, equality };
    const longer = new Balls(columns.length + 1);
    longer.centres.fill(-1).set(slopes.centres);
    longer.radii.set(slopes.radii);
    return {
      columns: columns.concat(this.centre.length),
      slopes: longer,
      value: subtract(value, exactly(this.height)),
      equality,
    };
  }
}
