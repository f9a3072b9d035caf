/** A linear relaxation of a problem around a point, from tangents at finitely many index points. */
import type { NodeId } from "../../expression/graph.ts";
import { splitCorners } from "../../expression/split.ts";
import { isMoving } from "../../model/index-set.ts";
import type { Problem } from "../../model/problem.ts";
import { signOver, SINGLE_POINT } from "../../model/sign.ts";
import { between, type Interval } from "../../numeric/intervals/interval.ts";
import type { Address } from "../../numeric/workspace/lasting.ts";
import { Expressions } from "../expressions/expressions.ts";
import { nearestInRanges, nearestInSet } from "./inside.ts";
import { NO_CONSTRAINT } from "./kernels/codes.ts";
import { Tape } from "./tape.ts";
import { BOUND_KERNELS, type BoundWorkspace } from "./workspace.ts";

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

/** value + slopes·step ≤ 0 (or = 0) at every feasible point, for some value and slopes within these. */
export interface Cut {
  readonly value: Interval;
  readonly slopes: Float64Array;
  readonly radii: Float64Array;
  readonly equality: boolean;
}

/** A piece of a constraint as the kernels have it. Null for a node that is none, or whose index set moves. */
type Piece = Address | null;

/**
 * The columns are the steps of the variables from `centre`, and last the step of what is minimised from `height`. The
 * cuts lie in the kernels' memory, which `close` frees.
 */
export class Relaxation {
  readonly problem: Problem;
  readonly workspace: BoundWorkspace;
  readonly address: Address;
  /** The number of columns. */
  readonly size: number;
  readonly #aim: Aim;
  readonly #centre: Address;
  readonly #mustStop: () => boolean;
  /** By constraint: the nodes into which its corners split it, and the pieces that have been asked for. */
  readonly #splits: NodeId[][] = [];
  readonly #pieces: Map<NodeId, Piece>[] = [];
  #expressions: Expressions | undefined;

  constructor(problem: Problem, aim: Aim, centre: Float64Array, height: number, mustStop: () => boolean) {
    const { graph, lower, upper, objective, sense } = problem;
    const workspace = (this.workspace = BOUND_KERNELS.open([], mustStop));
    const { kernels } = workspace;
    this.problem = problem;
    this.size = centre.length + 1;
    this.#aim = aim;
    this.#mustStop = mustStop;
    this.#centre = workspace.put(centre);
    this.address = kernels.createRelaxation(
      this.size,
      this.#centre,
      workspace.put(lower),
      workspace.put(upper),
      height,
    );
    if (aim === "violation") return;
    const minimised = sense === "minimize" ? objective : graph.apply("negate", objective);
    const tape = new Tape(problem, minimised, SINGLE_POINT, workspace);
    kernels.addCut(this.address, NO_CONSTRAINT, 1, tape.address, this.#centre, false, true, this.#centre);
  }

  get count(): number {
    return this.workspace.kernels.countCuts(this.address);
  }

  /** Copies of the cuts. That of the objective comes first. */
  get cuts(): Cut[] {
    const { workspace, size } = this;
    const target = workspace.kernels.reserve(16 * (size + 2));
    return Array.from({ length: this.count }, (_, k) => {
      workspace.kernels.readCut(this.address, k, target);
      const read = workspace.view(target, 2 * (size + 2));
      const part = (offset: number): Float64Array => new Float64Array(size).map((_, j) => read[2 * j + offset]);
      const value = between(read[2 * size], read[2 * size + 1]);
      return { value, slopes: part(0), radii: part(1), equality: read[2 * size + 2] === 1 };
    });
  }

  /** Adds each contact's cut at x or the centre, if its index point is proved to be in the set and its tangent to lie below. */
  addContacts(contacts: readonly Contact[], x?: Float64Array): void {
    const { workspace, problem } = this;
    const at = x ? workspace.put(x) : this.#centre;
    for (let k = 0; k < contacts.length && !this.#mustStop(); k++) {
      const { constraint, node, point, multiplier } = contacts[k];
      const { equality, indexSet, definesLevel } = problem.constraints[constraint];
      const piece = this.#pieceOf(constraint, node);
      if (piece === null) continue;
      const inside =
        indexSet.where.length === 0
          ? nearestInRanges(indexSet.ranges, point)
          : nearestInSet((this.#expressions ??= new Expressions(problem.graph, problem.start)), indexSet, point);
      if (inside === null) continue;
      // A level can always be raised, so what defines one is never violated.
      const isEased = this.#aim === "violation" && !definesLevel;
      const weight = isEased ? Math.abs(multiplier) : multiplier;
      workspace.kernels.addCut(this.address, constraint, weight, piece, workspace.put(inside), equality, isEased, at);
    }
  }

  close(): void {
    BOUND_KERNELS.close(this.workspace);
  }

  #pieceOf(constraint: number, node: NodeId): Piece {
    const pieces = (this.#pieces[constraint] ??= new Map());
    let piece = pieces.get(node);
    if (piece === undefined) pieces.set(node, (piece = this.#write(constraint, node)));
    return piece;
  }

  #write(constraint: number, node: NodeId): Piece {
    const { problem } = this;
    const { node: whole, equality, indexSet } = problem.constraints[constraint];
    const split = (): NodeId[] => splitCorners(problem.graph, whole, (weight) => signOver(problem, weight, indexSet));
    const isPiece = node === whole || (!equality && (this.#splits[constraint] ??= split()).includes(node));
    return isPiece && !isMoving(problem.graph, indexSet)
      ? new Tape(problem, node, indexSet, this.workspace).address
      : null;
  }
}
