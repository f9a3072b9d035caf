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
  readonly array: Local | Global;
  readonly subscripts: readonly Expression[];
}

/** A `call` is of a built-in function, and a `use` of one defined with `let`. */
export interface Call extends Span {
  readonly kind: "call" | "use";
  readonly name: string;
  readonly args: readonly Expression[];
}

export interface Series extends Span {
  readonly kind: "series";
  readonly name: "sum" | "prod";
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
  | (Span & { readonly kind: "power"; readonly base: Expression; readonly exponent: Expression })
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

/** `[low, high]` */
export interface Interval extends Span {
  readonly low: Expression;
  readonly high: Expression;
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
  readonly intervals: readonly Interval[];
}

/** `for … where …` */
export interface Quantifier extends Span {
  readonly binders: readonly (Counter | Index)[];
  readonly conditions: readonly Expression[];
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
  readonly name: VariableKind["name"];
  readonly step: Expression | null;
}

export interface Variables extends Located {
  readonly kind: "var";
  readonly declared: readonly Shaped[];
  readonly bounds: Interval | null;
  readonly valueKind: Kind | null;
  readonly start: Expression | null;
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

export type Statement = Definition | Variables | OptionSetting | Objective | Requirement;

/** An expression without the brackets around it. */
export function bare(expression: Expression): Expression {
  return expression.kind === "group" ? bare(expression.inner) : expression;
}

/** The expressions directly inside one. */
export function partsOf(expression: Expression): readonly Expression[] {
  if ("operands" in expression) return expression.operands;
  if ("inner" in expression) return [expression.inner];
  if ("args" in expression) return expression.args;
  switch (expression.kind) {
    case "power":
      return [expression.base, expression.exponent];
    case "element":
      return [expression.array, ...expression.subscripts];
    case "series":
      return [expression.body, ...expression.counters.flatMap(({ range }) => [range.first, range.last])];
    case "list":
      return expression.items;
    default:
      return [];
  }
}
