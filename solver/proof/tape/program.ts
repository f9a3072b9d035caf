import type { NodeId } from "../../compile/graph.ts";
import { Domains, isNowhereDefined } from "../expressions/domain.ts";
import type { Box, Expressions } from "../expressions/expressions.ts";
import { monomialsOf, type Monomials } from "../models/monomials.ts";
import type { Budget } from "../search/budget.ts";
import { Evaluation } from "./evaluation.ts";
import type { Tape, Task } from "./tape.ts";
import { assume, translate } from "./translate.ts";

/** The order of the Taylor models by the number of axes; 2 beyond these. */
const ORDERS = [1, 14, 9, 6, 5, 4, 4, 3, 3, 3];
/** The most coefficients that one evaluation may hold. */
const MOST_COEFFICIENTS = 2e7;
/** The most steps that the cases of one task may hold together. */
const MOST_STEPS = 2e5;

/** A task on a tape, ready to be evaluated on boxes. */
export class Program {
  readonly task: Task;
  readonly tape: Tape;
  readonly basis: Monomials;
  readonly axes: readonly number[];
  readonly expressions: Expressions;
  readonly domains: Domains;
  readonly #cases = new Map<NodeId, Program[]>();
  readonly #family: { steps: number };
  readonly #work: number;

  constructor(expressions: Expressions, task: Task, axes: readonly number[], family = { steps: 0 }) {
    const dimension = axes.length;
    this.axes = axes;
    this.task = task;
    this.tape = translate(expressions, task);
    const { length } = this.tape.steps;
    let order = ORDERS[dimension] ?? 2;
    while (order > 1 && length * monomialsOf(dimension, order).degrees.length > MOST_COEFFICIENTS) order--;
    this.basis = monomialsOf(dimension, order);
    this.expressions = expressions;
    this.domains = new Domains(expressions, task.conditions);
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
    return this.task.conditions.some(({ terms }) =>
      terms.some(([node]) => isNowhereDefined(this.expressions, node, box)),
    );
  }

  /** One program for each branch of a switch, unless too many have been made. */
  cases(node: NodeId): Program[] | undefined {
    if (!this.#cases.has(node) && this.#family.steps < MOST_STEPS) {
      const tasks = [true, false].map((branch) => assume(this.expressions, this.task, node, branch));
      this.#cases.set(
        node,
        tasks.map((task) => new Program(this.expressions, task, this.axes, this.#family)),
      );
    }
    return this.#cases.get(node);
  }
}
