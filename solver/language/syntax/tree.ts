import type { VariableKind } from "../../model/problem.ts";
import type { Span } from "../errors.ts";

/** Operands joined from left to right. It is flat, so that a long sum needs no deep recursion. */
export interface Chain extends Span {
  readonly kind: "or" | "and" | "comparison" | "terms" | "factors";
  readonly operands: Expression[];
  /** One fewer than the operands. */
  readonly operators: string[];
  to: number;
}

/** An index, a counter or an argument of a definition. Its value lies at `slot` of the statement's frame. */
export interface Local extends Span {
  readonly kind: "local";
  readonly name: string;
  readonly slot: number;
}

/** A parameter, a variable or a definition without arguments. */
export interface Global extends Span {
  readonly kind: "global";
  readonly name: string;
}

export interface Element extends Span {
  readonly kind: "element";
  readonly array: Expression;
  readonly subscripts: readonly Expression[];
}

/** `first:last` or `:`, as a subscript. */
export interface Slice extends Span {
  readonly kind: "slice";
  readonly range: WholeRange | null;
}

/** A column of a data file, by its header or its number. */
export interface Column extends Span {
  readonly kind: "column";
  readonly data: string;
  readonly key: string | Expression;
}

/** `integral(body, name in [low, high])` */
export interface Integral extends Span {
  readonly kind: "integral";
  readonly body: Expression;
  readonly name: string;
  readonly slot: number;
  readonly low: Expression;
  readonly high: Expression;
}

export interface Power extends Span {
  readonly kind: "power";
  readonly operator: "^" | ".^";
  readonly base: Expression;
  readonly exponent: Expression;
}

/** A `call` is of a built-in function, and a `use` of one defined with `let`. */
export interface Call extends Span {
  readonly kind: "call" | "use";
  readonly name: string;
  readonly args: readonly Expression[];
  /** The order of the derivative, as in `s''(t)`. */
  readonly primes?: number;
}

/** A sum, a product, or the list `[body for i = 1:n]`. */
export interface Series extends Span {
  readonly kind: "series";
  readonly name: "sum" | "prod" | "list";
  readonly body: Expression;
  readonly counters: readonly Counter[];
}

export interface List extends Span {
  readonly kind: "list";
  readonly items: readonly Expression[];
}

export type Expression =
  | (Span & { readonly kind: "number" | "constant"; readonly text: string; readonly value: number })
  | (Span & { readonly kind: "group" | "negation"; readonly inner: Expression })
  | (Span & { readonly kind: "transpose"; readonly inner: Expression; readonly conjugates: boolean })
  | (Span & { readonly kind: "imaginary"; readonly text: string })
  | Power
  | Slice
  | Column
  | Integral
  | Chain
  | Local
  | Global
  | Element
  | Call
  | Series
  | List;

/** `first:last` */
export interface WholeRange extends Span {
  readonly first: Expression;
  readonly last: Expression;
}

/** `[low, high]`. A round bracket leaves its end out. */
export interface Interval extends Span {
  readonly low: Expression;
  readonly high: Expression;
  readonly open: readonly [low: boolean, high: boolean];
}

/** A name with the ranges of its subscripts, of which a scalar has none. */
export interface Shaped extends Span {
  readonly name: string;
  readonly dimensions: readonly WholeRange[];
}

export interface Counter {
  readonly kind: "counter";
  readonly name: string;
  readonly slot: number;
  readonly range: WholeRange;
}

export interface Index extends Shaped {
  readonly kind: "index";
  readonly slot: number;
  /** None where the conditions alone bound the index. */
  readonly intervals: readonly Interval[];
}

/** `name in roots(polynomial)` */
export interface Roots extends Span {
  readonly name: string;
  readonly slot: number;
  readonly polynomial: Expression;
}

/** `for … where …` */
export interface Quantifier extends Span {
  readonly binders: readonly (Counter | Index)[];
  readonly conditions: readonly Expression[];
  readonly roots?: Roots;
}

interface Located extends Span {
  readonly line: number;
}

export interface Definition extends Located {
  readonly kind: "param" | "let";
  readonly name: string;
  readonly args: readonly string[];
  readonly value: Expression;
}

/** `integer`, or `step 2^-8`. */
export interface Kind extends Span {
  readonly name: VariableKind["name"] | "complex";
  readonly step: Expression | null;
}

export interface Variables extends Located {
  readonly kind: "var";
  readonly declared: readonly Shaped[];
  readonly bounds: Interval | null;
  readonly valueKind: Kind | null;
  readonly start: Expression | null;
}

/** `data D = csv("readings.csv")` */
export interface DataSource extends Located {
  readonly kind: "data";
  readonly name: string;
  readonly path: Span & { readonly text: string };
}

export interface OptionSetting extends Located {
  readonly kind: "option";
  readonly name: string;
  readonly value: Expression | boolean;
}

/** With a quantifier, the objective is the worst case of `value`. */
export interface Objective extends Located {
  readonly kind: "objective";
  readonly sense: "minimize" | "maximize";
  readonly value: Expression;
  readonly quantifier: Quantifier | null;
}

export interface Requirement extends Located {
  readonly kind: "constraint";
  readonly label: string | null;
  /** Two or three sides, joined by `<=`, `>=` or `==`. */
  readonly comparison: Chain;
  readonly quantifier: Quantifier | null;
}

/** `follower in argmin(value, z in [a, b] where …)` */
export interface InnerProblem extends Located {
  readonly kind: "inner";
  readonly label: string | null;
  readonly follower: Expression;
  readonly sense: "argmin" | "argmax";
  readonly value: Expression;
  readonly quantifier: Quantifier;
}

export type Statement = Definition | DataSource | Variables | OptionSetting | Objective | Requirement | InnerProblem;
