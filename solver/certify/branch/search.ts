/**
 * Branch and bound over the variables, with one pool of index points for the whole tree. The caller brings index points
 * and a cutoff. A point is checked before it is used, and the bound holds whatever the cutoff, so neither can make it unsound.
 */
import type { Problem } from "../../model/problem.ts";
import { inRanges } from "../../numeric/intervals/boxes.ts";
import type { Address } from "../../numeric/workspace/lasting.ts";
import type { Claim } from "../claim.ts";
import { Foreigners } from "./foreign.ts";
import { Formulation } from "./formulation.ts";
import * as codes from "./kernels/codes.ts";
import { writePieces } from "./pieces.ts";
import { SEARCH_KERNELS, type SearchWorkspace } from "./workspace.ts";

/** The memory for boxes that wait. Past it the search goes depth first. */
const QUEUE_BYTES = 2 ** 27;
/** The work that may go into bounds for variables that have none: in linear programs, and in steps of `Growth`. */
const EFFORT = { brief: { programs: 3e6, growth: 1000 }, thorough: { programs: Infinity, growth: 500_000 } };

/** Where the search wants to be told more. */
export interface Question {
  /** The optimum of a box's relaxation. */
  readonly x: Float64Array;
  /** The objective of that relaxation, in the sense of minimising. */
  readonly goal: number;
  /** Whether x is of its kinds, and seems to beat the cutoff by the index points so far. */
  readonly isPromising: boolean;
  /** Whether no split of the box can change its relaxation, so that it stands or falls with x. */
  readonly isLeaf: boolean;
  /** The lower and the upper corner of the box. */
  readonly corners: readonly Float64Array[];
}

/** The ranges of two variables. */
export type Rectangle = readonly [left: number, right: number, bottom: number, top: number];

export class Search {
  /** The problem's variables that the search covers. */
  readonly variables: readonly number[];
  readonly #problem: Problem;
  readonly #form: Formulation;
  readonly #workspace: SearchWorkspace;
  readonly #tree: Address;
  /** Room for an index point, or for a box and a point. */
  readonly #scratch: Address;
  readonly #firstPieces: readonly number[];

  /** The problem's index sets must be finite and closed. `close` frees the search's memory. */
  constructor(problem: Problem, mustStop: () => boolean, queueBytes = QUEUE_BYTES) {
    const form = new Formulation(problem);
    const workspace = SEARCH_KERNELS.open(new Foreigners(problem.graph), mustStop);
    const { kernels } = workspace;
    const space = kernels.createSpace(form.size, workspace.put(form.steps));
    const { addresses, firsts } = writePieces(problem, form, workspace, space);
    this.#tree = kernels.createTree(space, workspace.putList(addresses), queueBytes);
    this.#scratch = kernels.reserve(
      8 * problem.constraints.reduce((most, { indexSet }) => Math.max(most, indexSet.ranges.length), 3 * form.size),
    );
    this.variables =
      form.goal === null || form.goal === problem.level ? form.variables : form.variables.concat(form.goal);
    this.#problem = problem;
    this.#form = form;
    this.#workspace = workspace;
    this.#firstPieces = firsts;
  }

  /** A count of operations, which is the same on every machine. */
  get work(): number {
    return this.#workspace.kernels.workOf(this.#tree);
  }

  get boxes(): number {
    return this.#workspace.kernels.boxesOf(this.#tree);
  }

  /** No feasible point has a lower objective, in the sense of minimising. Infinity where none exists. */
  get bound(): number {
    return this.#workspace.kernels.boundOf(this.#tree);
  }

  get claim(): Claim {
    const { bound } = this;
    return bound === Infinity ? { kind: "infeasible", conflict: [] } : { kind: "bounded", bound };
  }

  /** The variables that the level set could not be shown to bound. */
  get endless(): number[] {
    const { numbers, kernels } = this.#workspace;
    const at = kernels.rootOf(this.#tree) >> 3;
    return this.#form.variables.filter((_, k) => numbers[at + this.#form.size + k] - numbers[at + k] === Infinity);
  }

  /** The variables whose lack of a bound made the search give a box up. */
  get unconfined(): number[] {
    const flags = this.#workspace.takeList(this.#workspace.kernels.unconfinedOf(this.#tree));
    return this.#form.variables.filter((_, position) => flags[position] === 1);
  }

  /** Where two `variables` are searched: the first few hundred boxes that hold no feasible point below the cutoff. */
  get ruledOut(): Rectangle[] {
    const { numbers, kernels } = this.#workspace;
    const first = (kernels.ruledOutOf(this.#tree) >> 3) + 1;
    const flips = this.#form.size === 2 && this.#form.negated !== null;
    const rectangles: Rectangle[] = [];
    for (let at = first, end = first + 4 * numbers[first - 1]; at < end; at += 4) {
      const bottom = flips ? -numbers[at + 3] : numbers[at + 2];
      rectangles.push([numbers[at], numbers[at + 1], bottom, flips ? -numbers[at + 2] : numbers[at + 3]]);
    }
    return rectangles;
  }

  /**
   * Imposes a constraint at an index point. Returns false where the point is not proved to lie in the index set. `part`
   * picks one of the expressions that the constraint's outer corners split it into.
   */
  addCut(constraint: number, point: Float64Array, part?: number): boolean {
    const { ranges } = this.#problem.constraints[constraint].indexSet;
    if (point.length !== ranges.length || !inRanges(ranges, point)) return false;
    if (ranges.length === 0) return true;
    const { first, end } = this.#select(constraint, part);
    const address = this.#workspace.put(point, this.#scratch);
    for (let piece = first; piece < end; piece++)
      if (!this.#workspace.kernels.addCut(this.#tree, piece, address)) return false;
    return true;
  }

  /** How high a constraint is at x, at its index points so far. */
  heightAt(constraint: number, x: Float64Array, goal: number, part?: number): number {
    const { first, end } = this.#select(constraint, part);
    const address = this.#workspace.put(this.#form.toBox(x, goal), this.#scratch);
    let height = -Infinity;
    for (let piece = first; piece < end; piece++)
      height = Math.max(height, this.#workspace.kernels.heightAt(this.#tree, piece, address));
    return height;
  }

  /** Starts the tree, or starts it afresh. Only points whose objective is at most `cutoff` are looked for. */
  plant(cutoff: number, near: Float64Array, isThorough: boolean): void {
    const form = this.#form;
    const address = this.#workspace.put(form.ends.concat(form.toBox(near, 0)), this.#scratch);
    const { programs, growth } = isThorough ? EFFORT.thorough : EFFORT.brief;
    this.#workspace.kernels.plant(this.#tree, address, cutoff, address + 16 * form.size, programs, growth);
  }

  /**
   * Searches until `work` reaches `until`. Asks about promising points once it has reached `quietUntil`, and with
   * `isCurious` about the next box in any case. The cutoff may fall from one call to the next, and never rise.
   */
  advance(cutoff: number, until: number, quietUntil: number, isCurious: boolean): Question | "paused" | "exhausted" {
    const form = this.#form;
    const { kernels } = this.#workspace;
    const ending = kernels.advance(this.#tree, cutoff, until, quietUntil, isCurious);
    if (ending !== codes.ASKING) return ending === codes.PAUSED ? "paused" : "exhausted";
    const { numbers } = this.#workspace;
    const at = kernels.pointOf(this.#tree) >> 3;
    return {
      x: form.fromBox(numbers, at, this.#problem.start),
      goal: numbers[at + form.size - 1],
      isPromising: kernels.isPromising(this.#tree) === 1,
      isLeaf: kernels.isAtLeaf(this.#tree) === 1,
      corners: form.cornersOf(numbers, kernels.boxOf(this.#tree) >> 3),
    };
  }

  /** Whether every piece is linear. */
  get isLinear(): boolean {
    return this.#workspace.kernels.isLinear(this.#tree) === 1;
  }

  /** For a linear problem whose first box has been examined: walks among the multiples, for a point that beats the cutoff. */
  walk(cutoff: number, until: number): Question | null {
    const found = this.#workspace.kernels.walk(this.#tree, cutoff, until);
    if (found === 0) return null;
    const x = this.#form.fromBox(this.#workspace.numbers, found >> 3, this.#problem.start);
    return { x, goal: cutoff, isPromising: true, isLeaf: true, corners: [x, x] };
  }

  close(): void {
    SEARCH_KERNELS.close(this.#workspace);
  }

  /** The positions of a constraint's pieces, or of the one that `part` picks. */
  #select(constraint: number, part: number | undefined): { first: number; end: number } {
    const first = this.#firstPieces[constraint];
    const end = this.#firstPieces[constraint + 1];
    const isPicked = part !== undefined && first + part < end && !this.#problem.constraints[constraint].equality;
    return isPicked ? { first: first + part, end: first + part + 1 } : { first, end };
  }
}
