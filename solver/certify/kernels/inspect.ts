/** For the tests, which hold each model against many digits. */
import { Vector } from "../../numeric/kernels/memory.ts";
import { Monomials } from "./models/monomials.ts";
import { Value } from "./models/taylor.ts";
import { turnTo } from "./models/waves.ts";
import { axesOf } from "./search/box-search.ts";
import { Evaluation } from "./tape/evaluation.ts";
import { Program } from "./tape/program.ts";
import { Query, Reader } from "./tape/query.ts";

export function programOn(query: Vector, box: Vector): Program {
  return new Program(new Query(new Reader(query)), axesOf(new Reader(box).intervals()), null);
}

export function firstPieceOn(program: Program, box: Vector): Value {
  return new Evaluation(program, new Reader(box).intervals()).at(program.pieces[0]);
}

export function cosinesAt(angle: f64, out: Vector): void {
  turnTo(f64x2.splat(angle), f64x2(0, 1), out);
}

export function basisOf(program: Program): Monomials {
  return program.basis;
}

export function exponentOf(basis: Monomials, variable: i32, monomial: i32): i32 {
  return basis.exponents[variable][monomial];
}
