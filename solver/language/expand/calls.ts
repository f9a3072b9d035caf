import { differentiate, substitute } from "../../expression/derivatives.ts";
import { ON_PLACEHOLDERS, type NodeId } from "../../expression/graph.ts";
import type { OperatorName } from "../../expression/operators/index.ts";
import { grouped, LIMITS } from "../limits.ts";
import { bare, type Call, type Expression } from "../syntax/tree.ts";
import { choose, expandCondition } from "./conditions.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { expandScalar, expandValue, expandWhole } from "./expressions.ts";
import { nodesOf } from "./table.ts";
import { withDomainOf } from "../../expression/simplify.ts";

type Rule = (on: Expansion, call: Call, frame: Frame) => NodeId;

/** Differentiating one node costs about as much as this many operations. */
const STEPS_OF_A_DERIVATIVE = 56;

function expandEntries(on: Expansion, argument: Expression, frame: Frame): readonly NodeId[] {
  const entries = nodesOf(expandValue(on, argument, frame));
  on.spend(2 * entries.length, argument);
  for (const entry of entries) on.finite(entry, argument);
  return entries;
}

/** Combines several numbers, or the entries of one list. */
const across =
  (operator: OperatorName): Rule =>
  (on, call, frame) => {
    const combine = (a: NodeId, b: NodeId): NodeId => on.graph.apply(operator, a, b);
    const combineAll = (nodes: NodeId[]): NodeId => (operator === "add" ? on.graph.sum(nodes) : nodes.reduce(combine));
    if (call.args.length > 1) return combineAll(call.args.map((argument) => expandScalar(on, argument, frame)));
    const list = expandValue(on, call.args[0], frame);
    if (typeof list === "number" || list.shape.length > 1) {
      const cure =
        operator === "min" || operator === "max"
          ? `${call.name}(a, b), or "worst" over an index`
          : `${call.name}(E, i = 1:n)`;
      throw on.refuse(call, `has one argument, which is not a plain list. Write ${cure}.`);
    }
    on.spend(list.nodes.length, call);
    return combineAll(list.nodes.map((node) => on.finite(node, call)));
  };

const norm: Rule = (on, { args }, frame) => {
  const { graph } = on;
  const entries = expandEntries(on, args[0], frame);
  if (entries.length === 1) return graph.apply("abs", entries[0]);
  const squares = entries.map((entry) => graph.apply("power", entry, graph.constant(2)));
  return graph.apply("sqrt", graph.sum(squares));
};

const chebyshev: Rule = (on, { args }, frame) => {
  const { graph } = on;
  const degree = expandWhole(on, args[0], frame, "the degree in chebyshev(k, y)");
  if (degree < 0 || degree > LIMITS.chebyshevDegree) {
    throw on.refuse(
      args[0],
      `is ${degree}, but a degree must be from 0 to the limit of ${grouped(LIMITS.chebyshevDegree)}.`,
    );
  }
  const argument = expandScalar(on, args[1], frame);
  if (graph.isConstant(argument)) on.spend(degree / 8, args[0]);
  return graph.apply("chebyshev", argument, graph.constant(degree), graph.constant(0));
};

const conditional: Rule = (on, { args }, frame) => {
  const condition = expandCondition(on, args[0], frame);
  if (typeof condition === "boolean") return expandScalar(on, args[condition ? 1 : 2], frame);
  return choose(on.graph, condition, expandScalar(on, args[1], frame), expandScalar(on, args[2], frame));
};

const derivative: Rule = (on, call, frame) => {
  const { graph } = on;
  const by = bare(call.args[1]);
  const point = expandScalar(on, by, frame);
  const isLeaf = graph.kind[point] === "variable" || graph.kind[point] === "index";
  if (by.kind !== "local" && !(isLeaf && (by.kind === "global" || by.kind === "element"))) {
    throw on.refuse(by, "is not an index, a variable or an argument, so diff(E, y) cannot differentiate by it.");
  }
  // An argument may stand for any expression, also for one that E holds elsewhere, so it gets a leaf of its own.
  const leaf = by.kind === "local" ? graph.placeholder() : point;
  const root = expandScalar(on, call.args[0], by.kind === "local" ? frame.with(by.slot, leaf) : frame);
  on.spend(STEPS_OF_A_DERIVATIVE * (1 + graph.reachable([root], graph.dependence[leaf]).length), call);
  const slope = withDomainOf(graph, differentiate(graph, root, leaf), root);
  if (leaf === point) return slope;
  on.spend((STEPS_OF_A_DERIVATIVE / 2) * graph.reachable([slope], ON_PLACEHOLDERS).length, call);
  return substitute(graph, slope, new Map([[leaf, point]]));
};

const onConstants =
  (evaluate: (a: number, b: number) => number): Rule =>
  (on, { name, args }, frame) => {
    const [a, b] = args.map((argument) =>
      on.constantOf(expandScalar(on, argument, frame), argument, `an argument of ${name}`),
    );
    return on.graph.constant(evaluate(a, b));
  };

/** n(n − 1)…(n − k + 1), over k! if `unordered`. Exact until it is rounded, once, at the end. */
function selections(on: Expansion, call: Call, n: number, k: number, unordered: boolean): NodeId {
  if (n < 0) throw on.refuse(call, "needs a number that is not negative.");
  const overflow = 2n ** 1024n;
  let product = k < 0 ? 0n : 1n;
  for (let i = 1; i <= k && product < overflow; i++) {
    on.spend(4, call);
    product = (product * (BigInt(n) - BigInt(i - 1))) / (unordered ? BigInt(i) : 1n);
  }
  return on.graph.constant(Number(product));
}

const factorial: Rule = (on, call, frame) => {
  const n = expandWhole(on, call.args[0], frame, "the argument of factorial");
  return selections(on, call, n, n, false);
};

const binomial: Rule = (on, call, frame) => {
  const [n, k] = call.args.map((argument) => expandWhole(on, argument, frame, "an argument of binomial"));
  return selections(on, call, n, Math.min(k, n - k), true);
};

function modulo(a: number, b: number): number {
  const remainder = a % b;
  return remainder !== 0 && remainder < 0 !== b < 0 ? remainder + b : remainder;
}

/** The functions that are not simply an operator of the graph with the same name. */
const RULES: Partial<Record<string, Rule>> = {
  ln: (on, { args }, frame) => on.graph.apply("log", expandScalar(on, args[0], frame)),
  min: across("min"),
  max: across("max"),
  sum: across("add"),
  prod: across("multiply"),
  norm,
  chebyshev,
  if: conditional,
  diff: derivative,
  floor: onConstants(Math.floor),
  ceil: onConstants(Math.ceil),
  mod: onConstants(modulo),
  factorial,
  binomial,
};

export function expandCall(on: Expansion, call: Call, frame: Frame): NodeId {
  return (
    RULES[call.name]?.(on, call, frame) ??
    on.graph.apply(call.name as OperatorName, expandScalar(on, call.args[0], frame))
  );
}
