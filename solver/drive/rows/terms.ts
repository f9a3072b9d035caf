/** The parts of a sum over rows that are of one kind, and what stands in for them near a centre. */
import type { Conditioning } from "../../certify/rows/conditioning.ts";
import { belowLines, belowSquares, completedSquares } from "../../certify/rows/minorants.ts";
import type { NodeId } from "../../expression/graph.ts";
import { addGram, addRows, type Block, type Design } from "../../model/rows/design.ts";
import { BLOCK } from "../../model/rows/sweep.ts";
import { dot } from "../../numeric/dense.ts";
import { condition, ridgedFactor } from "./frame.ts";

export interface StandIn {
  readonly node: NodeId;
  /** Whether it is proved to lie below the term everywhere. */
  readonly isBelow: boolean;
}

export interface Term {
  readonly design: Design;
  /** Whether it is never below 0. */
  readonly isSize: boolean;
  /** Its value as the stand-ins see it, with any corners rounded off. */
  valueAt(x: Float64Array): number;
  /** Agrees with that at the centre, to first order. Null where it has no value there. */
  centreAt(centre: Float64Array, damping: number): StandIn | null;
  /** What is proved to lie below it, and is close to it near the last centre. It may hold back until `isLast`. */
  below(isLast: boolean): NodeId | null;
  /** Whether corners are still rounded off by more than the gap allows. */
  readonly isBlunt?: boolean;
}

/** Writes half the slope and half the curvature of each row by its scaled residual, and returns the block's value. */
export type RowModel = (block: Block, slopes: Float64Array, curvatures: Float64Array) => number;

/** The model of Gauss and Newton, which takes the residuals for linear, as a sum of squares. */
export function quadraticAt(design: Design, centre: Float64Array, damping: number, model: RowModel): StandIn | null {
  const { size } = design;
  const { graph } = design.cells;
  const [gram, gradient] = [new Float64Array(size * size), new Float64Array(size)];
  const [slopes, curvatures] = [new Float64Array(BLOCK), new Float64Array(BLOCK)];
  let value = 0;
  design.pass(centre, "entries", (block) => {
    value += model(block, slopes, curvatures);
    addRows(gradient, block, slopes);
    addGram(gram, size, block, curvatures);
  });
  const isFlat = design.variables.map((_, j) => gram[j * size + j] === 0);
  const line = design.coordinatesAt(centre).flatMap((z, j) => {
    if (!isFlat[j]) return [];
    const node = graph.apply("multiply", graph.constant(2 * gradient[j]), z);
    [gram[j * size + j], gradient[j]] = [1, 0];
    return node;
  });
  const factor = Number.isFinite(value + dot(gradient, 0, gradient, 0, size)) && ridgedFactor(gram, size, damping);
  if (!factor) return null;
  const squares = completedSquares(design, centre, factor, gradient).filter((_, j) => !isFlat[j]);
  const rest = value - dot(gradient, 0, gradient, 0, size);
  const constant = graph.constant(design.parts[0].kind === "square" ? Math.max(0, rest) : rest);
  return { node: graph.sum([constant, ...squares, ...line]), isBelow: false };
}

export function totalOf(design: Design, x: Float64Array, of: (block: Block) => number): number {
  let total = 0;
  design.pass(x, "residuals", (block) => (total += of(block)));
  return total;
}

const sumOfSquares = ({ residuals, count }: Block): number => dot(residuals, 0, residuals, 0, count);

export class Squares implements Term {
  readonly design: Design;
  readonly isSize = true;
  #conditioning: Conditioning | null | undefined;
  #below: NodeId | null = null;

  constructor(design: Design) {
    this.design = design;
  }

  valueAt(x: Float64Array): number {
    return totalOf(this.design, x, sumOfSquares);
  }

  centreAt(centre: Float64Array, damping: number): StandIn | null {
    const { design } = this;
    const { graph } = design.cells;
    if (this.#conditioning === undefined) this.#conditioning = design.isLinear ? condition(design, centre) : null;
    const minorant = this.#conditioning && belowSquares(design, this.#conditioning, centre);
    this.#below = null;
    if (!minorant) {
      return quadraticAt(design, centre, damping, (block, slopes, curvatures) => {
        slopes.set(block.residuals);
        curvatures.fill(1);
        return sumOfSquares(block);
      });
    }
    // Under a root, only a sum of squares is seen to be convex.
    const { squares, rest, share } = minorant;
    const node = graph.apply(
      "multiply",
      graph.constant(share),
      graph.sum([graph.constant(Math.max(0, rest)), ...squares]),
    );
    this.#below = rest >= 0 ? node : null;
    return { node, isBelow: rest >= 0 };
  }

  below(): NodeId | null {
    return this.#below;
  }
}

/** Terms that are linear, or any smooth function of a residual. */
export class Curves implements Term {
  readonly design: Design;
  readonly isSize = false;
  #line: NodeId | null | undefined;

  constructor(design: Design) {
    this.design = design;
  }

  valueAt(x: Float64Array): number {
    return totalOf(this.design, x, sumOfCurve);
  }

  centreAt(centre: Float64Array, damping: number): StandIn | null {
    const { design } = this;
    if (this.#line === undefined)
      this.#line = design.parts[0].kind === "line" ? belowLines(design, centre.length) : null;
    if (this.#line !== null) return { node: this.#line, isBelow: true };
    return quadraticAt(design, centre, damping, (block, slopes, curvatures) => {
      const { part, sweep, scales, count } = block;
      const [, slope, bend] = part.jet.map((node) => sweep.at(node));
      for (let i = 0; i < count; i++) {
        slopes[i] = slope ? slope[i] / 2 : 0.5;
        curvatures[i] = bend && scales[i] !== 0 ? Math.abs(bend[i] / scales[i]) / 2 : 0;
      }
      return sumOfCurve(block);
    });
  }

  below(): NodeId | null {
    return this.#line ?? null;
  }
}

function sumOfCurve({ part, sweep, scales, count }: Block): number {
  return dot(scales, 0, sweep.at(part.jet[0] ?? part.residual), 0, count);
}
