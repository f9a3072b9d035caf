import { ExactGraph, formulasOf } from "../../expression/digits/exact-graph.ts";
import { Formulas, type Formula } from "../../expression/digits/formula.ts";
import type { Range } from "../../numeric/intervals/boxes.ts";
import type { Constraint, Problem } from "../problem.ts";
import type { Branch, End, Fit, LinearForm } from "./fit.ts";
import { CONSTANT, Ratios, sidesOf, splitOff, type Terms } from "./forms.ts";

/** The exchange is dense, and an operation in many digits costs as much as a hundred in doubles. */
export const FIT_LIMITS = { variables: 120, constraints: 2000, graphNodes: 200_000, depth: 1000, stretches: 4 };

const NO_INDEX: readonly Range[] = [[0, 0]];

/** A branch before the fit's denominator is known. */
type Draft = Omit<Branch, "stretch"> & { readonly range: Range | null; readonly divisor: Formula | null };

const hasPlainSet = ({ indexSet: { ranges, where } }: Constraint): boolean =>
  ranges.length <= 1 && where.length === 0 && ranges.flat(2).every(Number.isFinite);

/** Whether the outline of a problem is that of a fit. It looks at no expression. */
export function mayBeFit({ graph, objective, names, constraints, kinds }: Problem): boolean {
  return (
    graph.kind[objective] === "variable" &&
    names.length > 1 &&
    names.length <= FIT_LIMITS.variables + 1 &&
    constraints.length <= FIT_LIMITS.constraints &&
    graph.size <= FIT_LIMITS.graphNodes &&
    constraints.every(hasPlainSet) &&
    // A limit on roots is proved only by a strict inequality, which the check of a fit does not give.
    !constraints.some(({ strict }) => strict) &&
    [...kinds.values()].every(({ name }) => name === "float32" || name === "float64")
  );
}

class Drafts {
  readonly on: Formulas;
  readonly level: number;
  readonly variables: readonly number[];
  readonly all: Draft[] = [];
  readonly #problem: Problem;
  readonly #ratios: Ratios;

  constructor(problem: Problem) {
    const { graph, objective, names } = problem;
    this.#problem = problem;
    this.on = graph instanceof ExactGraph ? graph.formulas : new Formulas();
    this.#ratios = new Ratios(this.on);
    this.level = graph.value[objective];
    this.variables = [...names.keys()].filter((position) => position !== this.level);
  }

  /** Adds the branches of `formula` ≤ 0 (or = 0). False if it is no constraint of a fit. */
  add(constraint: number | null, formula: Formula | null, isEquality: boolean, ranges?: readonly Range[]): boolean {
    const { on } = this;
    if (formula === null || formula.depth > FIT_LIMITS.depth) return false;
    const { formulas, weights } = isEquality ? { formulas: [formula], weights: [] } : sidesOf(on, formula);
    return formulas.every((side) => {
      const split = splitOff(on, side, this.level);
      if (split === null || (isEquality && split[1] !== on.zero)) return false;
      const isError = split[1] !== on.zero;
      const levelWeight = !isError ? on.one : this.#problem.sense === "minimize" ? on.negate(split[1]) : split[1];
      const scaled = on.divide(split[0], levelWeight);
      const ratio = this.#ratios.of(scaled);
      if (ratio === null) return false;
      const role = isEquality ? "equality" : isError ? "error" : "limit";
      const numerator = this.#formOf(ratio.numerator);
      const denominator = ratio.denominator && this.#formOf(ratio.denominator.terms);
      const shared = { constraint, role, formula: scaled, numerator, denominator, weights, levelWeight } as const;
      return (ranges ?? NO_INDEX).every((range) => {
        const [low, high] = range.map((end) => this.#endOf(end));
        const divisor = ratio.denominator?.formula ?? null;
        if (low && high)
          this.#keep({ ...shared, low, high, isTwoSided: isEquality, range: ranges ? range : null, divisor });
        return low && high;
      });
    });
  }

  /** The two sides of one constraint become one branch. */
  #keep(draft: Draft): void {
    const mirror = this.on.negate(draft.formula);
    const place = this.all.findLastIndex(
      ({ formula, constraint, role, range }) =>
        formula === mirror && constraint === draft.constraint && role === draft.role && range === draft.range,
    );
    if (place < 0) this.all.push(draft);
    else this.all[place] = { ...this.all[place], isTwoSided: true };
  }

  #formOf(terms: Terms): LinearForm {
    return [...this.variables, CONSTANT].map((key) => terms.get(key) ?? this.on.zero);
  }

  #endOf(end: number): End | null {
    const { graph } = this.#problem;
    const nodes = graph instanceof ExactGraph ? graph.ends.get(end) : undefined;
    const formulas = nodes ? formulasOf(graph, this.on, [...nodes]) : [this.on.number(end)];
    return formulas.every((formula) => formula !== null) ? formulas : null;
  }
}

/** The intervals that the denominator must keep its sign in. Null unless all errors and limits share one. */
function stretchesOf(drafts: readonly Draft[]): Range[] | null {
  const ratios = drafts.filter(({ role, divisor }) => divisor !== null && role !== "equality");
  if (ratios.length === 0 && drafts.every(({ divisor }) => divisor === null)) return [];
  const isShared = ({ role, divisor }: Draft): boolean =>
    role === "equality" ||
    (role === "limit" && divisor === null) ||
    (divisor !== null && divisor === ratios[0]?.divisor);
  if (!drafts.every(isShared)) return null;
  const stretches: [number, number][] = [];
  for (const [low, high] of ratios.map(({ range }) => range ?? NO_INDEX[0]).sort((a, b) => a[0] - b[0])) {
    const last = stretches.at(-1);
    if (last !== undefined && low < last[1]) last[1] = Math.max(last[1], high);
    else if (last?.[0] !== low || last[1] !== high) stretches.push([low, high]);
  }
  return stretches.length <= FIT_LIMITS.stretches ? stretches : null;
}

/** The problem as a fit, or null. Its objective must be one variable, which every error is bounded by. */
export function recogniseFit(problem: Problem): Fit | null {
  if (!mayBeFit(problem) || problem.blocks.some(({ complex }) => complex)) return null;
  const { graph, constraints, lower, upper, sense } = problem;
  const drafts = new Drafts(problem);
  const { on, level, variables } = drafts;
  // The level is sought from 0 upward, so a bound that it has there changes nothing.
  if ((sense === "minimize" ? lower[level] : -upper[level]) > 0 || problem.kinds.has(level)) return null;
  const formulas = formulasOf(
    graph,
    on,
    constraints.map(({ node }) => node),
  );
  if (!constraints.every(({ equality, indexSet }, k) => drafts.add(k, formulas[k], equality, indexSet.ranges[0])))
    return null;
  for (const j of variables) {
    const above = (bound: number): Formula => on.subtract(on.make("variable", [], j), on.number(bound));
    if (upper[j] < Infinity) drafts.add(null, above(upper[j]), lower[j] === upper[j]);
    if (lower[j] > -Infinity && lower[j] < upper[j]) drafts.add(null, on.negate(above(lower[j])), false);
  }
  const stretches = stretchesOf(drafts.all);
  if (stretches === null || !drafts.all.some(({ role }) => role === "error")) return null;
  const branches = drafts.all.map((draft) => {
    const [low, high] = draft.range ?? NO_INDEX[0];
    return { ...draft, stretch: stretches.findIndex((stretch) => stretch[0] <= low && high <= stretch[1]) };
  });
  return { problem, formulas: on, level, variables, branches, stretches: stretches.length };
}
