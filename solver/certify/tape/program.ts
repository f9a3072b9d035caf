import type { NodeId } from "../../expression/graph.ts";
import { Domains, isNowhereDefined } from "../expressions/domain.ts";
import type { Expressions } from "../expressions/expressions.ts";
import type { Box } from "../../numeric/intervals/boxes.ts";
import { monomialsOf, type Monomials } from "../models/monomials.ts";
import type { Budget } from "../search/budget.ts";
import { Evaluation } from "./evaluation.ts";
import type { Tape, Query } from "./tape.ts";
import { assume, translate } from "./translate.ts";

/** The order of the Taylor models by the number of axes; 2 beyond these. */
const ORDERS = [1, 14, 9, 6, 5, 4, 4, 3, 3, 3];
/** The most coefficients that one evaluation may hold. */
const MOST_COEFFICIENTS = 2e7;
/** The most steps that the cases of one query may hold together. */
const MOST_STEPS = 2e5;

/** A query on a tape, ready to be evaluated on boxes. */
export class TapeProgram {
  readonly query: Query;
  readonly tape: Tape;
  readonly basis: Monomials;
  readonly axes: readonly number[];
  readonly expressions: Expressions;
  readonly domains: Domains;
  readonly #cases = new Map<NodeId, TapeProgram[]>();
  readonly #family: { steps: number };
  readonly #work: number;

  constructor(expressions: Expressions, query: Query, axes: readonly number[], family = { steps: 0 }) {
    const dimension = axes.length;
    this.axes = axes;
    this.query = query;
    this.tape = translate(expressions, query);
    const { length } = this.tape.steps;
    let order = ORDERS[dimension] ?? 2;
    while (order > 1 && length * monomialsOf(dimension, order).degrees.length > MOST_COEFFICIENTS) order--;
    this.basis = monomialsOf(dimension, order);
    this.expressions = expressions;
    this.domains = new Domains(expressions, query.conditions);
    this.#family = family;
    this.#work = (length + 8) * (100 + 10 * this.basis.degrees.length);
    family.steps += length;
  }

  evaluate(box: Box, budget: Budget): Evaluation {
    budget.spend(this.#work);
    return new Evaluation(this, box);
  }

  /** Whether a condition has no value anywhere in the box. */
  lacksCondition(box: Box): boolean {
    return this.query.conditions.some(({ terms }) =>
      terms.some(([node]) => isNowhereDefined(this.expressions, node, box)),
    );
  }

  /** One program for each branch of a switch, unless too many have been made. */
  cases(node: NodeId): TapeProgram[] | undefined {
    if (!this.#cases.has(node) && this.#family.steps < MOST_STEPS) {
      const tasks = [true, false].map((branch) => assume(this.expressions, this.query, node, branch));
      this.#cases.set(
        node,
        tasks.map((query) => new TapeProgram(this.expressions, query, this.axes, this.#family)),
      );
    }
    return this.#cases.get(node);
  }
}
