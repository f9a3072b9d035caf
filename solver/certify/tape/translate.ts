import { ABSENT, isLeaf, type NodeId, type NodeKind } from "../../expression/graph.ts";
import type { OperatorName } from "../../expression/operators/index.ts";
import type { Expressions } from "../expressions/expressions.ts";
import { derivativeWeights } from "../../numeric/intervals/chebyshev.ts";
import { divide, MINUS_ONE, multiply, negate, ONE, ZERO, type Interval } from "../../numeric/intervals/interval.ts";
import { powerSeries } from "../../expression/operators/series.ts";
import { addTo, constantForm, scaled, slotForm, TapeWriter, type Form } from "./tape-writer.ts";
import type { Combination, Slot, Step, Tape, Query } from "./tape.ts";
import { piecesLeft } from "./pieces.ts";
import { splitIntoPieces, survey } from "./survey.ts";

/** What a rule may do to turn one graph node into a form. */
interface Translation {
  readonly expressions: Expressions;
  readonly writer: TapeWriter;
  readonly branches: Query["branches"];
  /** The quadrature rule of each integral. */
  readonly rules: ReadonlyMap<NodeId, NodeId>;
  /** A form of the node that the caller may change. */
  form(node: NodeId): Form;
  slot(node: NodeId): Slot;
}

type Rule = (on: Translation, node: NodeId, a: NodeId, b: NodeId, c: NodeId) => Form;

function smooth({ writer }: Translation, name: OperatorName, source: NodeId, input: Slot, second?: Interval): Slot {
  return writer.write({ kind: "smooth", name, source, second }, [input]);
}

function root(on: Translation, source: NodeId, exponent: number): Slot {
  const base = on.slot(source);
  return on.writer.once(`${base}^${exponent}`, () =>
    on.writer.write({ kind: "root", exponent, series: powerSeries(exponent), source }, [base]),
  );
}

function product({ writer }: Translation, a: Form, b: Form): Form {
  if (a.slots.length === 0) return scaled(b, a.constant);
  if (b.slots.length === 0) return scaled(a, b.constant);
  const [left, leftWeight] = writer.factor(a);
  const [right, rightWeight] = writer.factor(b);
  return slotForm(writer.product(left, right), multiply(leftWeight, rightWeight));
}

const power: Rule = (on, _node, a, b) => {
  const { writer, expressions } = on;
  const exponent = expressions.isFixed(b) ? expressions.fixed(b) : undefined;
  if (exponent === undefined || exponent.low !== exponent.high || Math.abs(exponent.low) > 2 ** 30) {
    const inputs = [on.slot(a), on.slot(b)];
    const logarithm = smooth(on, "log", a, inputs[0]);
    const scaledLogarithm = writer.product(inputs[1], logarithm);
    const viaLogarithm = smooth(on, "exp", ABSENT, scaledLogarithm);
    return slotForm(writer.write({ kind: "power", source: a }, [...inputs, viaLogarithm]));
  }
  const p = exponent.low;
  if (p === 0) return addTo(constantForm(ONE), on.form(a), ZERO);
  if (!Number.isInteger(p)) return slotForm(root(on, a, p));
  return slotForm(writer.power(p > 0 ? on.slot(a) : root(on, a, -1), Math.abs(p)));
};

/** `sign` times the larger of sign·a and sign·b. */
function extreme(sign: Interval): Rule {
  return (on, node, a, b) => {
    const branch = on.branches.get(node);
    if (branch !== undefined) return on.form(branch ? a : b);
    const [first, second] = [a, b].map((side) => on.writer.slotOf(slotForm(on.slot(side), sign)));
    const difference = on.writer.slotOf(addTo(slotForm(first), slotForm(second), MINUS_ONE));
    return slotForm(on.writer.write({ kind: "switch", node, operator: "max" }, [difference, first, second]), sign);
  };
}

/** For the operators that are not simply a smooth function of their first argument. */
const RULES: Partial<Record<NodeKind, Rule>> = {
  add: (on, node) =>
    on.expressions.graph.args[node]
      .map(on.form)
      .reduce((left, right) => (left.slots.length < right.slots.length ? addTo(right, left) : addTo(left, right))),
  given: (on, _node, a, b) => addTo(on.form(a), slotForm(on.slot(b)), ZERO),
  subtract: (on, _node, a, b) => addTo(on.form(a), on.form(b), MINUS_ONE),
  multiply: (on, _node, a, b) => product(on, on.form(a), on.form(b)),
  divide(on, _node, a, b) {
    if (on.expressions.isFixed(b)) return scaled(on.form(a), divide(ONE, on.expressions.fixed(b)));
    const plain = product(on, on.form(a), slotForm(root(on, b, -1)));
    // Only in a branch of an `if` can a denominator come arbitrarily close to 0 and still be defined.
    if (on.branches.size === 0) return plain;
    return slotForm(on.writer.write({ kind: "quotient", numerator: a, denominator: b }, [on.writer.slotOf(plain)]));
  },
  negate: (on, _node, a) => scaled(on.form(a), MINUS_ONE),
  power,
  sqrt: (on, _node, a) => slotForm(root(on, a, 0.5)),
  length: (on, _node, a) => slotForm(root(on, a, 0.5)),
  abs(on, node, a) {
    const branch = on.branches.get(node);
    if (branch !== undefined) return scaled(on.form(a), branch ? ONE : MINUS_ONE);
    const inner = on.slot(a);
    const opposite = on.writer.slotOf(slotForm(inner, MINUS_ONE));
    return slotForm(on.writer.write({ kind: "switch", node, operator: "abs" }, [inner, inner, opposite]));
  },
  atan2: (on, _node, a, b) => slotForm(on.writer.write({ kind: "angle" }, [on.slot(a), on.slot(b)])),
  spline(on, node, t) {
    const pieces = piecesLeft(on.expressions.graph, node, on.branches);
    return slotForm(on.writer.write({ kind: "spline", node, pieces }, [on.slot(t)]));
  },
  integral: (on, node) =>
    addTo(on.form(on.rules.get(node) ?? node), slotForm(on.writer.write({ kind: "ruleError", node }, []))),
  min: extreme(MINUS_ONE),
  max: extreme(ONE),
  select(on, node, a, b, c) {
    const test = on.expressions.isFixed(a) ? on.expressions.fixed(a) : undefined;
    const known = test === undefined ? undefined : test.low > 0 ? true : test.high <= 0 ? false : undefined;
    const branch = on.branches.get(node) ?? known;
    if (branch !== undefined) return on.form(branch ? b : c);
    return slotForm(on.writer.write({ kind: "switch", node, operator: "select" }, [a, b, c].map(on.slot)));
  },
  chebyshev(on, _node, a, b, c) {
    const argument = on.slot(a);
    const [degree, order] = [on.expressions.graph.value[b], on.expressions.graph.value[c]];
    if (order === 0 && degree > 0) return slotForm(on.writer.chebyshev(argument, degree));
    const form = slotForm(argument, ZERO);
    derivativeWeights(degree, order).forEach((weight, k) => {
      if (weight.high !== 0)
        addTo(form, k === 0 ? constantForm(ONE) : slotForm(on.writer.chebyshev(argument, k)), weight);
    });
    return form;
  },
};

function keepNeeded(steps: readonly Step[], outputs: readonly Slot[]): (Step | null)[] {
  const kept = steps.map((): Step | null => null);
  for (const slot of outputs) kept[slot] = steps[slot];
  for (let slot = steps.length - 1; slot >= 0; slot--) {
    if (kept[slot] !== null) for (const input of steps[slot].inputs) kept[input] = steps[input];
  }
  return kept;
}

export function translate(expressions: Expressions, query: Query): Tape {
  const { kind, args, value } = expressions.graph;
  const parts = splitIntoPieces(expressions, query.g);
  const combinations = [...parts, ...query.conditions];
  const rules = new Map<NodeId, NodeId>();
  const [nodes, shared] = survey(
    expressions,
    combinations.flatMap(({ terms }) => terms.map(([node]) => node)),
    rules,
  );
  const writer = new TapeWriter();
  const forms = new Map<NodeId, Form>();
  const on: Translation = {
    expressions,
    writer,
    branches: query.branches,
    rules,
    form(node) {
      const form = forms.get(node) ?? constantForm(expressions.fixed(node));
      return shared.has(node) ? scaled(form, ONE) : form;
    },
    slot(node) {
      const slot = writer.slotOf(on.form(node));
      if (shared.has(node)) forms.set(node, slotForm(slot));
      return slot;
    },
  };
  for (const node of nodes) {
    const operator = kind[node];
    const { 0: a, 1: b, 2: c } = args[node];
    const form = isLeaf(operator)
      ? slotForm(writer.write({ kind: "axis", axis: value[node] }, []))
      : (RULES[operator]?.(on, node, a, b, c) ??
        slotForm(smooth(on, operator as OperatorName, a, on.slot(a), expressions.fixed(b ?? ABSENT))));
    // Copying a long form for each of its uses could take exponential time.
    forms.set(node, shared.has(node) && form.slots.length > 1 ? slotForm(writer.slotOf(form)) : form);
  }
  const formOf = ({ constant, terms }: Combination): Form =>
    terms.reduce((sum, [node, weight]) => addTo(sum, on.form(node), weight), constantForm(constant));
  const pieces = parts.map((part) => writer.slotOf(formOf(part)));
  const conditions = query.conditions.map((condition) => writer.slotOf(formOf(condition)));
  return { steps: keepNeeded(writer.steps, [...pieces, ...conditions]), pieces, conditions };
}

/** The query where one switch takes one of its branches. The two such tasks together cover the first. */
export function assume(expressions: Expressions, query: Query, node: NodeId, branch: boolean): Query {
  const { kind, args } = expressions.graph;
  const sign = branch === (kind[node] === "min") ? ONE : MINUS_ONE;
  const terms: [NodeId, Interval][] = [[args[node][0], sign]];
  if (kind[node] === "min" || kind[node] === "max") terms.push([args[node][1], negate(sign)]);
  return {
    g: query.g,
    conditions: [...query.conditions, { constant: ZERO, terms, strict: branch && kind[node] === "select" }],
    branches: new Map(query.branches).set(node, branch),
  };
}
