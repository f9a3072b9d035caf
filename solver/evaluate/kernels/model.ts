import { callBack, Callback } from "../../numeric/kernels/host.ts";
import { List, Vector } from "../../numeric/kernels/memory.ts";
import { Hessian } from "./hessian.ts";
import { evaluate, Program } from "./program.ts";

/** Index points, one after another. */
@unmanaged
export class Points {
  constructor(
    readonly points: Vector,
    readonly count: i32,
  ) {}
}

/** A function g(x, y). One that is linear in x has no `hessian`. `support` lists the variables that it depends on. */
@unmanaged
export class ModelFunction {
  constructor(
    readonly values: Program,
    readonly gradients: Program,
    readonly hessian: Hessian | null,
    readonly support: List,
    readonly hasMovingCorner: bool,
  ) {}
}

/** The functions of a problem, by position: those of its pieces, and then the objective. */
@unmanaged
export class Model {
  readonly pieceCount: i32;

  /** `mendGradients` writes those that a method should use where the plain ones fail; see `linearisation.ts`. */
  constructor(
    readonly size: i32,
    private readonly functions: List,
    private readonly mendGradients: Callback,
  ) {
    this.pieceCount = functions.length - 1;
  }

  at(position: i32): ModelFunction {
    return changetype<ModelFunction>(this.functions[position]);
  }

  values(position: i32, x: Vector, points: Vector, count: i32, values: Vector): Vector {
    evaluate(this.at(position).values, x, points, count, values, values);
    return values;
  }

  /** Writes a function's value, and its gradient as a dense row, for each point. */
  linearise(position: i32, x: Vector, points: Vector, count: i32, values: Vector, rows: Vector): void {
    const g = this.at(position);
    const isFinite = evaluate(g.gradients, x, points, count, rows, values);
    if (!g.hessian || (isFinite && !g.hasMovingCorner)) return;
    const at = changetype<usize>(x);
    callBack(this.mendGradients, position, at, changetype<usize>(points), count, changetype<usize>(rows));
  }
}

export function createPoints(points: Vector, count: i32): Points {
  return new Points(points, count);
}

export function createFunction(
  values: Program,
  gradients: Program,
  hessian: Hessian | null,
  support: List,
  hasMovingCorner: bool,
): ModelFunction {
  return new ModelFunction(values, gradients, hessian, support, hasMovingCorner);
}

export function createModel(size: i32, functions: List, mendGradients: Callback): Model {
  return new Model(size, functions, mendGradients);
}
