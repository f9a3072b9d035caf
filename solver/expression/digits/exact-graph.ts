import { Arithmetic, exactly, ZERO } from "../../numeric/digits/ball.ts";
import { isDecimal } from "../../numeric/digits/decimal.ts";
import { ABSENT, Graph, isLeaf, type NodeId } from "../graph.ts";
import type { OperatorName } from "../operators/index.ts";
import { Formulas, type Formula } from "./formula.ts";
import { splineAt } from "../splines.ts";
import { splineFormula } from "./spline.ts";
import { Tape } from "./tape.ts";
import { TRANSLATIONS } from "./translate.ts";

/** Enough to hold the product of two doubles. */
const EXACTNESS = new Arithmetic(128);

/** A graph whose constants remember what they stand for: 0.1 is a tenth, and pi/4 is a quarter of π. */
export class ExactGraph extends Graph {
  readonly formulas = new Formulas();
  /** For the constants that are not exactly their double; null where no formula gives them. */
  readonly origins = new Map<NodeId, Formula | null>();
  /** The nodes that gave each end of an interval. */
  readonly ends = new Map<number, Set<NodeId>>();
  readonly #nodes = new Map<Formula, NodeId>();

  override literal(value: number, text: string): NodeId {
    const on = this.formulas;
    if (text === "pi") return this.#standFor(value, on.make("pi", []));
    if (text === "e") return this.#standFor(value, on.make("exp", [on.one]));
    return isDecimal(text) ? this.#standFor(value, on.make("decimal", [], text)) : this.constant(value);
  }

  override endAt(node: NodeId): number {
    const value = this.value[node];
    this.ends.set(value, (this.ends.get(value) ?? new Set<NodeId>()).add(node));
    return value;
  }

  override apply(operator: OperatorName, a: NodeId, b: NodeId = ABSENT, c: NodeId = ABSENT): NodeId {
    const node = super.apply(operator, a, b, c);
    const args = [a, b, c].filter((argument) => argument !== ABSENT);
    if (!args.every((argument) => this.isConstant(argument)) || !Number.isFinite(this.value[node])) return node;
    const formulas = args.map((argument) => constantOf(this, this.formulas, argument));
    return this.#standFor(this.value[node], combine(this.formulas, operator, formulas));
  }

  override equals(node: NodeId, value: number): boolean {
    return super.equals(node, value) && !this.origins.has(node);
  }

  #standFor(value: number, formula: Formula | null): NodeId {
    let node = formula === null ? undefined : this.#nodes.get(formula);
    if (node !== undefined) return node;
    const isPlain = formula?.args.every(({ operation }) => operation === "number" || operation === "negate");
    if (formula && isPlain && EXACTNESS.subtract(new Tape(EXACTNESS, [formula]).valuesAt()[0], exactly(value)) === ZERO)
      node = this.constant(value);
    else this.origins.set((node = this.separateConstant(value)), formula);
    if (formula) this.#nodes.set(formula, node);
    return node;
  }
}

function constantOf(graph: Graph, on: Formulas, node: NodeId): Formula | null {
  const origin = graph instanceof ExactGraph ? graph.origins.get(node) : undefined;
  return origin === undefined ? on.number(graph.value[node]) : origin;
}

function combine(on: Formulas, kind: string, args: readonly (Formula | null)[]): Formula | null {
  if (!args.every((argument) => argument !== null)) return null;
  if (kind === "add") return args.reduce((sum, term) => on.add(sum, term));
  return TRANSLATIONS[kind]?.(on, args[0], args[1], args[2]) ?? null;
}

/** The formula of each root, which uses one index at most; null where it has an operator that formulas lack. */
export function formulasOf(graph: Graph, on: Formulas, roots: readonly NodeId[]): (Formula | null)[] {
  const known = new Map<NodeId, Formula | null>();
  const read = (node: NodeId): Formula | null => known.get(node) ?? null;
  for (const node of graph.reachable(roots)) {
    const [kind, value] = [graph.kind[node], graph.value[node]];
    if (kind === "spline") {
      const args = graph.args[node].map(read);
      if (args.every((argument) => argument !== null)) known.set(node, splineFormula(on, splineAt(graph, node), args));
    } else if (!isLeaf(kind)) known.set(node, combine(on, kind, graph.args[node].map(read)));
    else if (kind === "constant") known.set(node, constantOf(graph, on, node));
    else if (kind === "variable") known.set(node, on.make("variable", [], value));
    else if (kind === "index" && value === 0) known.set(node, on.make("index", []));
  }
  return roots.map(read);
}
