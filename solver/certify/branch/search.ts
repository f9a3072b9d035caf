/**
 * Branch and bound over the variables, with one pool of index points for the whole tree. The caller brings index points
 * and a cutoff. A point is checked before it is used, and the bound holds whatever the cutoff, so neither can make it unsound.
 */
import type { Problem } from "../../model/problem.ts";
import { inRanges } from "../../numeric/intervals/boxes.ts";
import { between, magnitude } from "../../numeric/intervals/interval.ts";
import type { Address } from "../../numeric/workspace/lasting.ts";
import type { Claim } from "../claim.ts";
import { Foreigners } from "./foreign.ts";
import { Formulation, type SearchPiece } from "./formulation.ts";
import { Growth } from "./growth.ts";
import * as codes from "./kernels/codes.ts";
import { SEARCH_KERNELS, type SearchWorkspace } from "./workspace.ts";

/** The memory for boxes that wait. Past it the search goes depth first. */
const QUEUE_BYTES = 2 ** 27;
/** How many numbers all index points may take together. */
const POOL_NUMBERS = 2 ** 24;
/** How many index points a piece keeps that is not linear. Each costs an evaluation in every box. */
const CURVED_CUTS = 96;
const FEWEST_CUTS = 8;
/** How many nodes are evaluated to bound variables by how the problem grows. */
const GROWTH_NODES = { brief: 250, thorough: 60_000 };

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
  /** Room for two points. */
  readonly #scratch: Address;
  readonly #piecesOf: number[][];

  /** The problem's index sets must be finite and closed. `close` frees the search's memory. */
  constructor(problem: Problem, mustStop: () => boolean, queueBytes = QUEUE_BYTES) {
    const form = new Formulation(problem);
    const foreigners = new Foreigners(problem.graph);
    const workspace = SEARCH_KERNELS.open(foreigners, mustStop);
    const { kernels } = workspace;
    const axesOf = ({ constraint }: SearchPiece): number =>
      constraint === null ? 0 : problem.constraints[constraint].indexSet.ranges.length;
    const share = POOL_NUMBERS / form.pieces.filter((piece) => axesOf(piece) > 0).length;
    const pieces = form.pieces.map((piece) => {
      const { alternatives, fences, definesGoal } = piece;
      const isLinear = alternatives.length === 1 && alternatives[0].isLinear;
      const wanted = isLinear ? 200 + 40 * form.size : CURVED_CUTS + 4 * form.size;
      const room = Math.max(FEWEST_CUTS, Math.floor(share / (form.size + alternatives[0].size)));
      return kernels.createPiece(
        workspace.putList(alternatives.map((tape) => tape.put(workspace, foreigners))),
        workspace.putList(fences.map((tape) => tape.put(workspace, foreigners))),
        (isLinear ? codes.LINEAR : 0) | (definesGoal ? codes.DEFINES_GOAL : 0),
        axesOf(piece) === 0 ? 1 : Math.min(wanted, room, 2 ** codes.CUT_BITS),
      );
    });
    const [steps, curved] = [workspace.put(form.steps), workspace.putList(form.curved)];
    this.#tree = kernels.createTree(steps, curved, workspace.putList(pieces), queueBytes);
    this.#scratch = kernels.reserve(
      8 * form.pieces.reduce((most, piece) => Math.max(most, axesOf(piece)), 3 * form.size),
    );
    this.variables =
      form.goal === null || form.goal === problem.level ? form.variables : [...form.variables, form.goal];
    this.#problem = problem;
    this.#form = form;
    this.#workspace = workspace;
    this.#piecesOf = problem.constraints.map(() => []);
    form.pieces.forEach((piece, position) => {
      if (axesOf(piece) === 0) kernels.addCut(this.#tree, position, this.#scratch);
      else this.#piecesOf[piece.constraint as number].push(position);
    });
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
    const [low, high] = this.#cornersAt(this.#workspace.kernels.rootOf(this.#tree));
    return this.#form.variables.filter((j) => high[j] - low[j] === Infinity);
  }

  /** The variables whose lack of a bound made the search give a box up. */
  get unconfined(): number[] {
    const flags = this.#workspace.takeList(this.#workspace.kernels.unconfinedOf(this.#tree));
    return this.#form.variables.filter((_, position) => flags[position] === 1);
  }

  /** Where two `variables` are searched: the first few hundred boxes that hold no feasible point below the cutoff. */
  get ruledOut(): Rectangle[] {
    const address = this.#workspace.kernels.ruledOutOf(this.#tree);
    const [count] = this.#workspace.take(address, 1);
    const flips = this.#form.size === 2 && this.#form.negated !== null;
    return Array.from({ length: count }, (_, k): Rectangle => {
      const [left, right, bottom, top] = this.#workspace.take(address + 8 + 32 * k, 4);
      return flips ? [left, right, -top, -bottom] : [left, right, bottom, top];
    });
  }

  /** Imposes a constraint at an index point. Returns false where the point is not proved to lie in the index set. */
  addCut(constraint: number, point: Float64Array, part?: number): boolean {
    const { ranges } = this.#problem.constraints[constraint].indexSet;
    if (point.length !== ranges.length || !inRanges(ranges, point)) return false;
    const address = this.#workspace.put(point, this.#scratch);
    return this.#select(constraint, part).every((piece) => this.#workspace.kernels.addCut(this.#tree, piece, address));
  }

  /** How high a constraint is at x, at its index points so far. */
  heightAt(constraint: number, x: Float64Array, goal: number, part?: number): number {
    const address = this.#workspace.put(this.#form.toBox(x, goal), this.#scratch);
    const heights = this.#select(constraint, part).map((p) => this.#workspace.kernels.heightAt(this.#tree, p, address));
    return Math.max(...heights);
  }

  /** Starts the tree, or starts it afresh. Only points whose objective is at most `cutoff` are looked for. */
  plant(cutoff: number, near: Float64Array, isThorough: boolean): void {
    const { lower, upper } = this.#problem;
    this.#plantWithin(lower, upper, cutoff, near);
    const endless = this.endless;
    if (endless.length === 0 || this.bound >= cutoff) return;
    const [low, high] = this.#cornersAt(this.#workspace.kernels.rootOf(this.#tree));
    const known = Array.from(low, (end, j) => between(end, high[j]));
    const ranges = new Growth(this.#problem, known, cutoff, GROWTH_NODES[isThorough ? "thorough" : "brief"]).confine(
      endless,
      near,
    );
    if (endless.every((j) => magnitude(ranges[j]) === Infinity)) return;
    this.#plantWithin(
      low.map((_, j) => ranges[j].low),
      high.map((_, j) => ranges[j].high),
      cutoff,
      near,
    );
  }

  /**
   * Searches until `work` reaches `until`. Asks about promising points once it has reached `quietUntil`, and with
   * `isCurious` about the next box in any case. The cutoff may fall from one call to the next, and never rise.
   */
  advance(cutoff: number, until: number, quietUntil: number, isCurious: boolean): Question | "paused" | "exhausted" {
    const [workspace, form, { start }] = [this.#workspace, this.#form, this.#problem];
    const { kernels } = workspace;
    const ending = kernels.advance(this.#tree, cutoff, until, quietUntil, isCurious);
    if (ending !== codes.ASKING) return ending === codes.PAUSED ? "paused" : "exhausted";
    const point = workspace.take(kernels.pointOf(this.#tree), form.size);
    return {
      x: form.fromBox(point, start),
      goal: point[form.size - 1],
      isPromising: kernels.isPromising(this.#tree) === 1,
      isLeaf: kernels.isAtLeaf(this.#tree) === 1,
      corners: this.#cornersAt(kernels.boxOf(this.#tree)),
    };
  }

  /** Whether every piece is linear. */
  get isLinear(): boolean {
    return this.#form.pieces.every(({ alternatives }) => alternatives.length === 1 && alternatives[0].isLinear);
  }

  /** For a linear problem whose first box has been examined: walks among the multiples, for a point that beats the cutoff. */
  walk(cutoff: number, until: number): Question | null {
    const found = this.#workspace.kernels.walk(this.#tree, cutoff, until);
    if (found === 0) return null;
    const x = this.#form.fromBox(this.#workspace.take(found, this.#form.size), this.#problem.start);
    return { x, goal: cutoff, isPromising: true, isLeaf: true, corners: [x, x] };
  }

  close(): void {
    SEARCH_KERNELS.close(this.#workspace);
  }

  #plantWithin(lower: Float64Array, upper: Float64Array, cutoff: number, near: Float64Array): void {
    const form = this.#form;
    const address = this.#workspace.put([...form.endsOf(lower, upper), ...form.toBox(near, 0)], this.#scratch);
    this.#workspace.kernels.plant(this.#tree, address, cutoff, address + 16 * form.size);
  }

  #cornersAt(box: Address): Float64Array[] {
    return this.#form.cornersOf(this.#workspace.take(box, 2 * this.#form.size));
  }

  /** The pieces of a constraint. `part` picks one of the expressions that its outer corners split it into. */
  #select(constraint: number, part: number | undefined): number[] {
    const pieces = this.#piecesOf[constraint];
    const isSplit = !this.#problem.constraints[constraint].equality;
    return part !== undefined && isSplit && part < pieces.length ? [pieces[part]] : pieces;
  }
}
