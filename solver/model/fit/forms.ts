/** Takes formulas apart: into the smooth sides of their corners, and into linear forms. */
import { numberOf, type Formula, type Formulas } from "../../expression/digits/formula.ts";

/** A sum of k absolute values has 2^k sides. */
const MOST_SIDES = 16;

/** Formulas whose greatest is at least the original, and equal to it wherever no weight is negative. */
export interface Sides {
  readonly formulas: readonly Formula[];
  readonly weights: readonly Formula[];
}

/** The sides of `formula`, or of its negative where `sign` is −1. Corners that are not convex stay in them. */
export function sidesOf(on: Formulas, formula: Formula, sign: 1 | -1 = 1): Sides {
  const { operation, args } = formula;
  const whole = { formulas: [sign > 0 ? formula : on.negate(formula)], weights: [] };
  if (!formula.usesVariables) return whole;
  if (operation === "negate") return sidesOf(on, args[0], sign > 0 ? -1 : 1);
  if (sign > 0 && (operation === "abs" || operation === "max")) {
    const [a, b] = [sidesOf(on, args[0]), operation === "abs" ? sidesOf(on, args[0], -1) : sidesOf(on, args[1])];
    return { formulas: [...a.formulas, ...b.formulas], weights: [...a.weights, ...b.weights] };
  }
  if (operation === "add") {
    const [a, b] = args.map((argument) => sidesOf(on, argument, sign));
    const count = a.formulas.length * b.formulas.length;
    if (count === 1 || count > MOST_SIDES) return whole;
    const formulas = a.formulas.flatMap((left) => b.formulas.map((right) => on.add(left, right)));
    return { formulas, weights: [...a.weights, ...b.weights] };
  }
  if (operation !== "multiply" && operation !== "divide") return whole;
  const [inner, weight] = operation === "multiply" && args[1].usesVariables ? [args[1], args[0]] : args;
  if (weight.usesVariables) return whole;
  // |E|/|f| is |E/f|, which is smooth through a zero of both.
  if (inner.operation === "abs" && weight.operation === "abs")
    return sidesOf(on, on.make("abs", [on[operation](inner.args[0], weight.args[0])]), sign);
  const { formulas, weights } = sidesOf(on, inner, sign);
  if (formulas.length === 1) return whole;
  return { formulas: formulas.map((side) => on[operation](side, weight)), weights: [...weights, weight] };
}

/** A formula as rest + factor × the variable at `position`, where the factor uses no variable. */
export function splitOff(on: Formulas, formula: Formula, position: number): [rest: Formula, factor: Formula] | null {
  const known = new Map<Formula, [Formula, Formula] | null>();
  const split = (part: Formula): [Formula, Formula] | null => {
    const { operation, args, datum, usesVariables } = part;
    if (operation === "variable" && datum === position) return [on.zero, on.one];
    const parts = usesVariables ? args.map(visit) : [];
    if (!parts.every((each) => each !== null)) return null;
    if (parts.every(([, factor]) => factor === on.zero)) return [part, on.zero];
    const [a, b] = parts;
    if (operation === "negate") return [on.negate(a[0]), on.negate(a[1])];
    if (operation === "add") return [on.add(a[0], b[0]), on.add(a[1], b[1])];
    if (operation === "multiply" && !args[0].usesVariables) return [on.multiply(a[0], b[0]), on.multiply(a[0], b[1])];
    if ((operation !== "multiply" && operation !== "divide") || args[1].usesVariables) return null;
    return [on[operation](a[0], b[0]), on[operation](a[1], b[0])];
  };
  const visit = (part: Formula): [Formula, Formula] | null => {
    if (!known.has(part)) known.set(part, split(part));
    return known.get(part) ?? null;
  };
  return visit(formula);
}

/** A sum that has a quotient among its terms, as one quotient: p/f − 1 as (p − f)/f, whose dividend is as small as it is. */
export function asQuotient(on: Formulas, formula: Formula): [dividend: Formula, divisor: Formula] | null {
  const { operation, args } = formula;
  if (operation === "divide") return args[1].usesIndex ? [args[0], args[1]] : null;
  if (operation !== "negate" && operation !== "add") return null;
  // The term that is fitted comes first, and no long sum of such terms is searched.
  const [inner, rest] =
    args.length === 2 && args[1].usesVariables && !args[0].usesVariables ? [args[1], args[0]] : args;
  const quotient = rest?.usesVariables ? null : asQuotient(on, inner);
  if (quotient === null) return null;
  const [dividend, divisor] = quotient;
  return [rest ? on.add(dividend, on.multiply(rest, divisor)) : on.negate(dividend), divisor];
}

/** The key of the constant term. */
export const CONSTANT = -1;

/** Coefficients by the position of their variable. */
export type Terms = ReadonlyMap<number, Formula>;

export interface Ratio {
  readonly numerator: Terms;
  /** With the formula that it came from, by which equal ones are known. */
  readonly denominator: { readonly terms: Terms; readonly formula: Formula } | null;
}

const mapTerms = (terms: Terms, rule: (term: Formula) => Formula): Terms =>
  new Map([...terms].map(([key, term]) => [key, rule(term)]));

function addTerms(on: Formulas, a: Terms, b: Terms): Terms {
  const sum = new Map(a);
  for (const [key, term] of b) sum.set(key, on.add(sum.get(key) ?? on.zero, term));
  return sum;
}

/** Reads formulas as linear forms, or ratios of two. */
export class Ratios {
  readonly #on: Formulas;
  readonly #known = new Map<Formula, Ratio | null>();

  constructor(on: Formulas) {
    this.#on = on;
  }

  of(formula: Formula): Ratio | null {
    if (!this.#known.has(formula)) this.#known.set(formula, this.#read(formula));
    return this.#known.get(formula) ?? null;
  }

  #read(formula: Formula): Ratio | null {
    const on = this.#on;
    const { operation, args, datum, usesVariables } = formula;
    if (!usesVariables) return { numerator: new Map([[CONSTANT, formula]]), denominator: null };
    if (operation === "variable") return { numerator: new Map([[Number(datum), on.one]]), denominator: null };
    if (operation === "negate") return this.#scale(args[0], (term) => on.negate(term));
    if (operation === "add") return this.#add(args[0], args[1]);
    if (operation === "divide") return this.#divide(args[0], args[1]);
    if (operation === "select") return this.#select(formula);
    if (operation !== "multiply") return null;
    const [inner, weight] = args[0].usesVariables ? args : [args[1], args[0]];
    return weight.usesVariables ? null : this.#scale(inner, (term) => on.multiply(weight, term));
  }

  #scale(formula: Formula, rule: (term: Formula) => Formula): Ratio | null {
    const ratio = this.of(formula);
    return ratio && { ...ratio, numerator: mapTerms(ratio.numerator, rule) };
  }

  #add(left: Formula, right: Formula): Ratio | null {
    const on = this.#on;
    const [a, b] = [this.of(left), this.of(right)];
    if (a === null || b === null) return null;
    if (a.denominator?.formula === b.denominator?.formula)
      return { ...a, numerator: addTerms(on, a.numerator, b.numerator) };
    const [ratio, other] = a.denominator ? [a, right] : [b, left];
    if (ratio.denominator === null || other.usesVariables) return null;
    const lifted = mapTerms(ratio.denominator.terms, (term) => on.multiply(other, term));
    return { ...ratio, numerator: addTerms(on, ratio.numerator, lifted) };
  }

  #divide(top: Formula, bottom: Formula): Ratio | null {
    const on = this.#on;
    if (!bottom.usesVariables) return this.#scale(top, (term) => on.divide(term, bottom));
    const [a, b] = [this.of(top), this.of(bottom)];
    if (a === null || b === null || a.denominator || (b.denominator && top.usesVariables)) return null;
    const numerator = b.denominator ? mapTerms(b.denominator.terms, (term) => on.multiply(top, term)) : a.numerator;
    return { numerator, denominator: { terms: b.numerator, formula: bottom } };
  }

  /** A choice that the index makes between two linear forms. */
  #select({ args: [condition, yes, no], datum }: Formula): Ratio | null {
    const on = this.#on;
    const [a, b] = [this.of(yes), this.of(no)];
    if (condition.usesVariables || a === null || b === null || a.denominator || b.denominator) return null;
    const choose = (key: number): Formula => {
      const [first, second] = [a.numerator.get(key) ?? on.zero, b.numerator.get(key) ?? on.zero];
      return first === second && numberOf(first) !== null
        ? first
        : on.make("select", [condition, first, second], datum);
    };
    const keys = new Set([...a.numerator.keys(), ...b.numerator.keys()]);
    return { numerator: new Map([...keys].map((key) => [key, choose(key)])), denominator: null };
  }
}
