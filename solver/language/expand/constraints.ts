import { ON_VARIABLES, type NodeId } from "../../expression/graph.ts";
import { discConditions, halfPlaneConditions } from "../../expression/stability.ts";
import type { Constraint, IndexSet, RootLimit } from "../../model/problem.ts";
import { SINGLE_POINT } from "../../model/sign.ts";
import type { Span } from "../errors.ts";
import {
  type Chain,
  type InnerProblem,
  type Objective,
  type Quantifier,
  type Requirement,
  type Roots,
} from "../syntax/tree.ts";
import { commonShape, noteFit } from "./arrays.ts";
import type { Floor } from "./audible-start.ts";
import { isReal, partsOfScalar, subtract, type Scalar } from "./complex.ts";
import { excessOver, levelIn, sidesOf, type Level } from "./decibels.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { expand, expandNumber } from "./expressions.ts";
import { checkIndexCount, forEachIndexSet } from "./index-sets.ts";
import { expandInnerProblem } from "./inner-problem.ts";
import { entryOf, templatesOf } from "./long-lists.ts";
import { forAllRows, inEveryRow, numberingOf, type EveryRow } from "./over-rows.ts";
import { expandRootLimit } from "./roots.ts";
import { scalarNames } from "./table.ts";

/** A node that must be 0, or at most 0, and what its label adds to the statement's. */
interface Piece {
  readonly node: NodeId;
  readonly notes: readonly string[];
}

const NO_NOTES: readonly string[] = [];

/** Making one constraint costs about as much as this many operations. */
const STEPS_OF_A_CONSTRAINT = 40;

/** The constraints of a problem, each with a label of its own. */
export class ConstraintList {
  readonly constraints: Constraint[] = [];
  readonly rootLimits: RootLimit[] = [];
  readonly floors: Floor[] = [];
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
    if (quantifier?.roots) return this.#addRootLimits(name, line, comparison, quantifier, quantifier.roots);
    if (equality && quantifier?.binders.some(({ kind }) => kind === "index")) {
      throw on.refuse(
        comparison,
        "is an equality, which cannot have a continuous index. Allow a margin, as in abs(A - B) <= 1e-6.",
      );
    }
    const visit = (indexSet: IndexSet, frame: Frame, counters: readonly string[], counted?: EveryRow): void => {
      const sides = operands.map((side) => expand(on, side, frame));
      const array = commonShape(on, comparison, sides);
      if (array !== null) noteFit(on, sides[0], sides[1]);
      const templates = equality || indexSet.names.length > 0 ? null : templatesOf(on, sides);
      const rows = array && templates ? { ...numberingOf(array.shape[0]), retry: () => undefined } : counted;
      const entries = array === null || templates ? null : scalarNames("", array);
      for (let k = 0; k < (entries?.length ?? 1); k++) {
        const scalars = templates ?? (entries ? sides.map((side) => entryOf(side, k)) : (sides as Scalar[]));
        const place = entries ? counters.concat(`entry ${entries[k].slice(1, -1)}`) : counters;
        const parts = equality ? this.#equate(comparison, scalars) : this.#order(comparison, scalars, indexSet);
        for (let i = 0; i < parts.length; i++) {
          const node = inEveryRow(on, parts[i].node, rows);
          const notes = parts[i].notes === NO_NOTES ? place : place.concat(parts[i].notes);
          this.#add(comparison, notes, { label: name, line, equality, indexSet, definesLevel: false, node });
        }
      }
    };
    if (
      equality ||
      !on.long ||
      !forAllRows(on, quantifier, operands, (frame, rows) => visit(SINGLE_POINT, frame, [], rows))
    )
      forEachIndexSet(on, quantifier, visit);
  }

  addInnerProblem(statement: InnerProblem): void {
    const { line } = statement;
    const label = this.#claim(statement.label ?? `line ${line}`);
    for (const { notes, ...part } of expandInnerProblem(this.#on, statement))
      this.#add(statement, notes, { ...part, label, line, equality: false, definesLevel: false });
  }

  /** E − t ≤ 0 for `minimize worst E`, and t − E ≤ 0 for `maximize worst E`. Returns whether t is the size under a `db`. */
  addWorstCase(objective: Objective, level: NodeId): boolean {
    const on = this.#on;
    const { sense, value, quantifier, line } = objective;
    const label = this.#claim("worst");
    const cases: { outcome: NodeId; indexSet: IndexSet; counters: readonly string[]; inner: Level | null }[] = [];
    let rows: EveryRow | undefined;
    const visit = (indexSet: IndexSet, frame: Frame, counters: readonly string[], counted?: EveryRow): void => {
      rows = counted;
      const outcome = on.real(expandNumber(on, value, frame), value, "an objective");
      on.spend(STEPS_OF_A_CONSTRAINT, value);
      cases.push({ outcome, indexSet, counters, inner: levelIn(on, outcome) });
    };
    if (!on.long || !forAllRows(on, quantifier, [value], (frame, own) => visit(SINGLE_POINT, frame, [], own)))
      forEachIndexSet(on, quantifier, visit);
    if (cases.length === 0) throw on.refuse(quantifier ?? objective, "is empty, so there is no worst case.");
    const inDecibels = cases.every(({ inner }) => inner?.isRising);
    for (const { outcome, indexSet, counters, inner } of cases) {
      const height = inDecibels && inner ? on.graph.apply("multiply", inner.size, inner.gain) : outcome;
      const node =
        sense === "minimize" ? on.graph.apply("subtract", height, level) : on.graph.apply("subtract", level, height);
      this.noteLevels(inDecibels && sense === "minimize" ? height : outcome, indexSet);
      const constraint = {
        label,
        line,
        node: inEveryRow(on, node, rows),
        equality: false,
        indexSet,
        definesLevel: true,
      };
      checkIndexCount(on, constraint, objective);
      this.constraints.push(noted(constraint, counters));
    }
    return inDecibels;
  }

  /** Notes the logarithms that are left in a node: the start must give them a value. */
  noteLevels(root: NodeId, indexSet: IndexSet): void {
    const { graph, decibels } = this.#on;
    if (decibels.size === 0) return;
    for (const node of graph.reachable([root], ON_VARIABLES)) {
      const size = decibels.get(node);
      if (size !== undefined) this.floors.push({ size, least: graph.constant(1), indexSet });
    }
  }

  #addRootLimits(label: string, line: number, comparison: Chain, quantifier: Quantifier, roots: Roots): void {
    const on = this.#on;
    const { graph } = on;
    forEachIndexSet(on, quantifier, (indexSet, frame, counters) => {
      const { measure, limit, coefficients } = expandRootLimit(on, comparison, roots, frame);
      const base = { label, line, equality: false, indexSet, definesLevel: false, strict: true } as const;
      this.rootLimits.push({ ...noted({ label }, counters), measure, limit, coefficients, indexSet });
      const conditions = (measure === "real" ? halfPlaneConditions : discConditions)(graph, coefficients, limit);
      const open = conditions.filter(({ node }) => !(graph.isConstant(node) && graph.value[node] > 0));
      // A polynomial that is plainly stable still leaves a constraint, so that its label is in the result.
      for (const { node, name } of open.length > 0 ? open : conditions.slice(0, 1))
        this.#add(comparison, [...counters, name], { ...base, node: graph.exact.apply("negate", node) });
    });
  }

  /** A complex equality is two real ones, unless one of them says 0 = 0. */
  #equate(comparison: Chain, [left, right]: readonly Scalar[]): Piece[] {
    const on = this.#on;
    const { graph } = on;
    const [a, b] = comparison.operands;
    const difference = on.finite(subtract(graph, on.finite(left, a), on.finite(right, b)), comparison);
    partsOfScalar(difference).forEach((part) => this.noteLevels(part, SINGLE_POINT));
    if (isReal(difference)) return [{ node: difference, notes: NO_NOTES }];
    const { re, im, origin } = difference;
    if (graph.isConstant(im) && !graph.equals(im, 0) && !graph.isConstant(re))
      throw on.refuseComplex(origin, comparison, "and no variable can make its imaginary parts agree");
    if (graph.equals(im, 0)) return [{ node: re, notes: NO_NOTES }];
    return [
      { node: re, notes: ["real part"] },
      { node: im, notes: ["imaginary part"] },
    ];
  }

  /** A side may be `inf`, which leaves that side open. */
  #order(comparison: Chain, scalars: readonly Scalar[], indexSet: IndexSet): Piece[] {
    const on = this.#on;
    const { graph } = on;
    const { operands, operators } = comparison;
    const sides: NodeId[] = [];
    for (let k = 0; k < scalars.length; k++) sides.push(on.real(scalars[k], operands[k], "each side of an inequality"));
    const pieces: Piece[] = [];
    for (let i = 0; i < operators.length; i++) {
      const small = operators[i] === ">=" ? i + 1 : i;
      const large = operators[i] === ">=" ? i : i + 1;
      if (graph.equals(sides[small], -Infinity) !== graph.equals(sides[large], Infinity)) continue;
      const low = on.finite(sides[small], operands[small]);
      const high = on.finite(sides[large], operands[large]);
      if (on.complexSizes.has(high)) this.floors.push({ size: high, least: low, indexSet });
      const notes = operators.length === 1 ? NO_NOTES : [large === 1 ? "lower" : "upper"];
      const excess = on.finite(graph.apply("subtract", low, high), comparison);
      if (on.decibels.size === 0) pieces.push({ node: excess, notes });
      else pieces.push(...this.#inSizes(excess, notes, indexSet));
    }
    return pieces;
  }

  /** The excess, with a level in decibels replaced by the size under it. */
  #inSizes(excess: NodeId, notes: readonly string[], indexSet: IndexSet): Piece[] {
    return sidesOf(this.#on, excess).map((node, k, nodes) => ({
      node: this.#withoutLevel(node, indexSet),
      notes: nodes.length === 1 ? notes : [...notes, k === 0 ? "lower" : "upper"],
    }));
  }

  #withoutLevel(node: NodeId, indexSet: IndexSet): NodeId {
    const level = levelIn(this.#on, node);
    if (level?.isRising === false) this.floors.push({ size: level.size, least: level.limit, indexSet });
    const excess = level === null ? node : excessOver(this.#on.graph, level);
    this.noteLevels(excess, indexSet);
    return excess;
  }

  #claim(label: string): string {
    const uses = (this.#uses.get(label) ?? 0) + 1;
    this.#uses.set(label, uses);
    return uses === 1 ? label : `${label} #${uses}`;
  }

  #add(span: Span, notes: readonly string[], constraint: Constraint): void {
    this.#on.spend(STEPS_OF_A_CONSTRAINT, span);
    checkIndexCount(this.#on, constraint, span);
    this.constraints.push(noted(constraint, notes));
  }
}

function noted<Labelled extends { readonly label: string }>(constraint: Labelled, notes: readonly string[]): Labelled {
  return notes.length === 0 ? constraint : { ...constraint, label: `${constraint.label} (${notes.join(", ")})` };
}
