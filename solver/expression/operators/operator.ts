import { negate, NON_NEGATIVE, type Interval } from "../../numeric/intervals/interval.ts";
import { CONCAVE, CONVEX, ofSign, type Shape } from "../shape.ts";
import type { OperatorName } from "./index.ts";

/** What a derivative rule may do with its values, which stand for graph nodes, plain numbers or intervals. Its constants are exact. */
export interface Algebra {
  constant(value: number): number;
  apply(operator: OperatorName, a: number, b?: number, c?: number): number;
}

/** The derivative of an operator's value `v` with respect to one of its arguments `a`, `b` and `c`. */
export type PartialRule = (on: Algebra, v: number, a: number, b: number, c: number) => number;

export type Enclosure = (a: Interval, b: Interval, c: Interval) => Interval;

/** From the ranges of the value and of the first two arguments, on which it is defined, and which of those are held. */
export type Curvature = (value: Interval, a: Interval, b: Interval, held: readonly boolean[]) => Shape;

/** All that the solver knows of one operator, but for its case in `evaluate/kernels/operators.ts`. */
export interface Operator {
  readonly evaluate: (a: number, b: number, c: number) => number;
  /** The kernels' step that computes the same. */
  readonly code: number;
  /** One rule for each argument, so its length is the operator's arity. */
  readonly partials: readonly PartialRule[];
  /** Holds the exact value at all real arguments within the given ones. Undefined if the operator may be. */
  readonly enclose: Enclosure;
  /** Holds what double precision computes, where that is known more closely than the exact value. */
  readonly encloseComputed?: Enclosure;
  /** Whether it may jump where its first two arguments are within these ranges. */
  readonly mayJump?: (a: Interval, b: Interval) => boolean;
  /** Its own shape, jointly in the arguments that are not held. */
  readonly curvature: Curvature;
  /** The sign of its slope by each argument, where one sign holds throughout any stretch of its domain. */
  readonly trends?: readonly Interval[];
  /** A closed interval outside which a function of one argument is undefined. Without one, it is defined everywhere. */
  readonly domain?: Interval;
  /** Its name in a formula, where it is written as a name before brackets. */
  readonly tex?: string;
}

export const RISING = NON_NEGATIVE;
export const FALLING = negate(NON_NEGATIVE);

export const convex: Curvature = () => CONVEX;
export const concave: Curvature = () => CONCAVE;
export const likeValue: Curvature = (value) => ofSign(value);
export const unlikeValue: Curvature = (value) => ofSign(negate(value));

export const zero: PartialRule = (on) => on.constant(0);
export const one: PartialRule = (on) => on.constant(1);
export const minusOne: PartialRule = (on) => on.constant(-1);

export const pi = (on: Algebra): number => on.apply("acos", on.constant(-1));
export const squared = (on: Algebra, a: number): number => on.apply("power", a, on.constant(2));
export const over = (on: Algebra, numerator: number, a: number): number =>
  on.apply("divide", on.constant(numerator), a);
export const onePlusSquare = (on: Algebra, a: number): number => on.apply("add", on.constant(1), squared(on, a));
export const oneMinusSquare = (on: Algebra, a: number): number => on.apply("subtract", on.constant(1), squared(on, a));
