import type { NodeId } from "../../expression/graph.ts";
import type { Constraint } from "../../model/problem.ts";
import type { Span } from "../errors.ts";
import { bare, type Expression, type Objective, type Requirement } from "../syntax/tree.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { expandScalar, expandValue } from "./expressions.ts";
import { forEachIndexSet } from "./index-sets.ts";

/** Making one constraint costs about as much as this many operations. */
const STEPS_OF_A_CONSTRAINT = 40;

/** The constraints of a problem, each with a label of its own. */
export class ConstraintList {
  readonly constraints: Constraint[] = [];
  readonly #on: Expansion;
  readonly #uses = new Map<string, number>();

  constructor(on: Expansion) {
    this.#on = on;
  }

  addRequirement({ label, line, comparison, quantifier }: Requirement): void {
    const on = this.#on;
    const name = this.#claim(label ?? `line ${line}`);
    const { operands, operators } = comparison;
    const equality = operators[0] === "==";
    const isReversed = operators[0] === ">=";
    if (equality && quantifier?.binders.some(({ kind }) => kind === "index")) {
      throw on.refuse(
        comparison,
        "is an equality, which cannot have a continuous index. Allow a margin, as in abs(A - B) <= 1e-6.",
      );
    }
    forEachIndexSet(on, quantifier, (indexSet, frame, counters) => {
      const sides = operands.map((side) => this.#expandSide(side, frame));
      for (let i = 0; i < operators.length; i++) {
        const small = isReversed ? i + 1 : i;
        const large = isReversed ? i : i + 1;
        const isVacuous = on.graph.equals(sides[small], -Infinity) !== on.graph.equals(sides[large], Infinity);
        if (isVacuous && !equality) continue;
        const difference = on.graph.apply(
          "subtract",
          on.finite(sides[small], operands[small]),
          on.finite(sides[large], operands[large]),
        );
        const notes = operators.length === 1 ? counters : [...counters, large === 1 ? "lower" : "upper"];
        const node = on.finite(difference, comparison);
        this.#add(comparison, notes, { label: name, line, node, equality, indexSet, definesLevel: false });
      }
    });
  }

  /** E − t ≤ 0 for `minimize worst E`, and t − E ≤ 0 for `maximize worst E`. */
  addWorstCase(objective: Objective, level: NodeId): void {
    const on = this.#on;
    const { sense, value, quantifier, line } = objective;
    const label = this.#claim("worst");
    const before = this.constraints.length;
    forEachIndexSet(on, quantifier, (indexSet, frame, counters) => {
      const outcome = expandScalar(on, value, frame);
      const node =
        sense === "minimize" ? on.graph.apply("subtract", outcome, level) : on.graph.apply("subtract", level, outcome);
      this.#add(value, counters, { label, line, node, equality: false, indexSet, definesLevel: true });
    });
    if (this.constraints.length === before)
      throw on.refuse(quantifier ?? objective, "is empty, so there is no worst case.");
  }

  /** A side may be `inf`, which leaves that side open. */
  #expandSide(side: Expression, frame: Frame): NodeId {
    const value = bare(side).kind === "list" ? null : expandValue(this.#on, side, frame);
    return typeof value === "number" ? value : expandScalar(this.#on, side, frame);
  }

  #claim(label: string): string {
    const uses = (this.#uses.get(label) ?? 0) + 1;
    this.#uses.set(label, uses);
    return uses === 1 ? label : `${label} #${uses}`;
  }

  #add(span: Span, notes: readonly string[], constraint: Constraint): void {
    this.#on.spend(STEPS_OF_A_CONSTRAINT, span);
    this.constraints.push(
      notes.length === 0 ? constraint : { ...constraint, label: `${constraint.label} (${notes.join(", ")})` },
    );
  }
}
