import type { NodeId } from "../../expression/graph.ts";
import { integralAt } from "../../expression/integral.ts";
import { splineAt } from "../../expression/splines.ts";
import type { Box } from "../../numeric/intervals/boxes.ts";
import type { Interval } from "../../numeric/intervals/interval.ts";
import type { Address } from "../../numeric/workspace/lasting.ts";
import { axesOf } from "../expressions/combination.ts";
import { Domains, isNowhereDefined } from "../expressions/domain.ts";
import { switchAt, writePieces } from "../expressions/pieces.ts";
import { assume, writeQuery, type Query } from "../expressions/query.ts";
import { highestFace, quotientNearZero } from "../expressions/slopes.ts";
import {
  readInterval,
  workspaceOf,
  writeInterval,
  type Answers,
  type ProofWorkspace,
} from "../expressions/workspace.ts";
import * as codes from "../kernels/codes.ts";
import type { Subproblem } from "./subproblem.ts";

/** What the kernels ask while they search a subproblem: see `kernels/host.ts`. */
export class Questions implements Answers {
  readonly #subproblem: Subproblem;
  readonly #workspace: ProofWorkspace;
  /** The first thing that the search reserves. */
  readonly #aim: Address;
  /** The subproblem's own, and then its cases. */
  readonly #cases: { readonly query: Query; domains?: Domains }[];

  constructor(subproblem: Subproblem) {
    const { aim, expressions, query } = subproblem;
    this.#subproblem = subproblem;
    this.#workspace = workspaceOf(expressions);
    this.#aim = this.#workspace.put([0, 0, 0, 0, aim.threshold, aim.absoluteAccuracy, aim.relativeAccuracy]);
    this.#cases = [{ query }];
  }

  /** Answers for as long as a search runs, and gives its bound. */
  during(search: "searchBoxes" | "searchPlanes", numbers: readonly number[]): number {
    const { expressions } = this.#subproblem;
    const { kernels } = this.#workspace;
    expressions.answers = this;
    try {
      this.report();
      return kernels[search](this.#aim, this.#workspace.put(numbers));
    } finally {
      expressions.answers = undefined;
      this.report();
      kernels.free(this.#aim);
    }
  }

  report(): void {
    const { aim, budget, findings } = this.#subproblem;
    const { numbers } = this.#workspace;
    const at = this.#aim >> 3;
    budget.spend(numbers[at + codes.WORK]);
    numbers[at + codes.WORK] = 0;
    numbers[at + codes.LEVEL] = aim.level();
    numbers[at + codes.RECORD] = findings.best?.value ?? -Infinity;
    numbers[at + codes.IS_EXHAUSTED] = budget.exhausted ? 1 : 0;
  }

  visit(isEnclosed: number, at: Address): void {
    const workspace = this.#workspace;
    const { ranges, findings } = this.#subproblem;
    const point = ranges.map((_, axis) => workspace.numbers[(at >> 3) + codes.SIDES + 2 * axis]);
    const value = findings.visit(point, isEnclosed ? this.#first(at) : undefined);
    workspace.numbers[(at >> 3) + codes.FIRST] = value;
    this.report();
  }

  narrow(node: NodeId, at: Address): void {
    this.#answer(at, this.#domainsAt(at).narrow(node, this.#first(at), this.#box(at), this.#second(at)));
  }

  admit(node: NodeId, at: Address): void {
    this.#answer(at, this.#domainsAt(at).admit(node, this.#first(at), this.#box(at), this.#second(at)));
  }

  isNonzero(node: NodeId, at: Address): boolean {
    return this.#domainsAt(at).isNonzero(node, this.#box(at));
  }

  excludes(_node: NodeId, at: Address): boolean {
    return this.#domainsAt(at).excludes(this.#box(at));
  }

  /** Whether a condition has no value anywhere in the box. */
  lacksCondition(_node: NodeId, at: Address): boolean {
    const box = this.#box(at);
    return this.#query(at).conditions.some(({ terms }) =>
      terms.some(([node]) => isNowhereDefined(this.#subproblem.expressions, node, box)),
    );
  }

  quotientNearZero(node: NodeId, at: Address): void {
    const { expressions } = this.#subproblem;
    const [numerator, denominator] = expressions.graph.args[node];
    this.#answer(at, quotientNearZero(expressions, numerator, denominator, this.#box(at)));
  }

  errorOfRule(node: NodeId, at: Address): void {
    const { expressions } = this.#subproblem;
    const box = this.#box(at);
    const read = (leaf: NodeId): Interval => expressions.enclose(leaf, box);
    this.#answer(at, integralAt(expressions.graph, node).errorOfRule(read));
  }

  /** The two intervals both hold the argument, and the second more closely. */
  splinePieces(node: NodeId, at: Address): Address {
    const { expressions } = this.#subproblem;
    const { domain } = splineAt(expressions.graph, node);
    const [argument] = expressions.graph.args[node];
    let t = this.#first(at);
    if (!(t.low >= domain.low && t.high <= domain.high))
      t = this.#domainsAt(at).narrow(argument, this.#second(at), this.#box(at), domain);
    return this.#workspace.put(writePieces(expressions, this.#query(at), node, t));
  }

  switchAt(argument: NodeId, at: Address): NodeId {
    return switchAt(this.#subproblem.expressions.graph, argument, this.#first(at).low);
  }

  assume(node: NodeId, at: Address): Address {
    const branch = { node, isFirst: this.#first(at).low === 1 };
    const query = assume(this.#subproblem.expressions.graph, this.#query(at), branch);
    return this.#workspace.put(writeQuery(query, this.#cases.push({ query }) - 1));
  }

  highestFace(_node: NodeId, at: Address): void {
    const { expressions } = this.#subproblem;
    const { g, conditions } = this.#query(at);
    const face = highestFace(expressions, g, this.#box(at), axesOf(expressions, conditions));
    face.forEach((side, axis) => writeInterval(this.#workspace, at, codes.SIDES + 2 * axis, side));
  }

  #query(at: Address): Query {
    return this.#cases[this.#workspace.numbers[(at >> 3) + codes.QUERY]].query;
  }

  #domainsAt(at: Address): Domains {
    const own = this.#cases[this.#workspace.numbers[(at >> 3) + codes.QUERY]];
    return (own.domains ??= new Domains(this.#subproblem.expressions, own.query.conditions));
  }

  #first(at: Address): Interval {
    return readInterval(this.#workspace, at, codes.FIRST);
  }

  #second(at: Address): Interval {
    return readInterval(this.#workspace, at, codes.SECOND);
  }

  #box(at: Address): Box {
    return this.#subproblem.ranges.map((_, axis) => readInterval(this.#workspace, at, codes.SIDES + 2 * axis));
  }

  #answer(at: Address, range: Interval): void {
    writeInterval(this.#workspace, at, codes.FIRST, range);
  }
}
