import type { NodeId } from "../../expression/graph.ts";
import type { OperatorName } from "../../expression/operators/index.ts";
import type { Call } from "../syntax/tree.ts";
import { spread } from "./arrays.ts";
import { expandChoice } from "./choices.ts";
import { argument, COMPLEX_FUNCTIONS } from "./complex-functions.ts";
import { conjugate, imaginaryPart, isReal, magnitude, realPart, type Scalar } from "./complex.ts";
import { CURVES } from "./curves.ts";
import { decibelsOf } from "./decibels.ts";
import type { Expansion, Frame } from "./expansion.ts";
import { expandWhole } from "./counters.ts";
import { expandOperand, expandOperands } from "./expressions.ts";
import { cellOfValues } from "./over-rows.ts";
import { REDUCTIONS } from "./reductions.ts";
import { isTable, type Quantity } from "./table.ts";
import { expandDerivative } from "./uses.ts";
import { LIMITS } from "../limits.ts";

export type Rule = (on: Expansion, call: Call, frame: Frame) => Quantity;

/** A function of single numbers, which applies to each entry of an array. */
const byEntry =
  (act: (on: Expansion, call: Call, entries: Scalar[]) => Scalar): Rule =>
  (on, call, frame) => {
    const operands = expandOperands(on, call.args, frame);
    return operands.some(isTable)
      ? spread(on, call, operands, (...entries) => act(on, call, entries))
      : act(on, call, operands as Scalar[]);
  };

const onConstants = (evaluate: (a: number, b: number) => number): Rule =>
  byEntry((on, { name, args }, entries) => {
    const cell = on.long && cellOfValues(on.long, entries, evaluate);
    if (cell !== null) return cell;
    const [a, b] = entries.map((entry, k) => on.constantOf(on.real(entry, args[k]), args[k], `an argument of ${name}`));
    return on.graph.constant(evaluate(a, b));
  });

/** n(n − 1)…(n − k + 1), over k! if `unordered`. Exact until it is rounded, once, at the end. */
function selections(on: Expansion, call: Call, n: number, k: number, unordered: boolean): NodeId {
  if (n < 0) throw on.refuse(call, "needs a number that is not negative.");
  const overflow = 2n ** 1024n;
  let product = k < 0 ? 0n : 1n;
  for (let i = 1; i <= k && product < overflow; i++) {
    on.spend(4, call);
    product = (product * (BigInt(n) - BigInt(i - 1))) / (unordered ? BigInt(i) : 1n);
  }
  return on.graph.literal(Number(product), String(product));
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

const elementary = byEntry((on, { name, args }, entries) => {
  const operator = (name === "ln" ? "log" : name) as OperatorName;
  const z = entries[0];
  if (isReal(z) && entries.length === 1) return on.graph.apply(operator, z);
  const extended = isReal(z) ? undefined : COMPLEX_FUNCTIONS[operator]?.(on.graph, z);
  if (extended !== undefined) return extended;
  const [a, b] = entries.map((entry, k) => on.real(entry, args[k], `an argument of ${name}`));
  return on.graph.apply(operator, a, b);
});

const hypot = byEntry((on, { args }, entries) => {
  const { graph } = on;
  const sides = entries.map((entry, k) => on.real(entry, args[k], "an argument of hypot"));
  return graph.apply("sqrt", graph.sum(sides.map((side) => graph.apply("power", side, graph.constant(2)))));
});

const sinc = byEntry((on, { args }, [u]) =>
  on.graph.apply("sinc", on.real(u, args[0], "an argument of sinc"), on.graph.constant(0)),
);

const besselj: Rule = (on, call, frame) => {
  const [written, u] = call.args;
  const order = expandWhole(on, written, frame, "the order in besselj(n, u)");
  if (Math.abs(order) > LIMITS.besselOrder)
    throw on.refuse(written, `is ${order}, which is past the limit of ${LIMITS.besselOrder} on the size of an order.`);
  return spread(on, call, [expandOperand(on, u, frame)], (entry) =>
    on.graph.apply("besselj", on.real(entry, u, "an argument of besselj"), on.graph.constant(order)),
  );
};

const size = byEntry((on, _call, { 0: z }) => {
  const node = magnitude(on.graph, z);
  if (!isReal(z)) on.complexSizes.add(node);
  return node;
});

/** The functions that are not simply an operator of the graph with the same name. Built on first use: modules here import each other. */
let rules: Partial<Record<string, Rule>> | undefined;

export function expandCall(on: Expansion, call: Call, frame: Frame): Quantity {
  rules ??= {
    ...REDUCTIONS,
    ...CURVES,
    abs: size,
    hypot,
    sinc,
    besselj,
    real: byEntry((_on, _call, [z]) => realPart(z)),
    imag: byEntry(({ graph }, _call, [z]) => imaginaryPart(graph, z)),
    conj: byEntry(({ graph }, _call, [z]) => conjugate(graph, z)),
    arg: byEntry(({ graph }, _call, [z]) => argument(graph, z)),
    db: byEntry((within, _call, [z]) => decibelsOf(within, z)),
    if: expandChoice,
    diff: expandDerivative,
    floor: onConstants(Math.floor),
    ceil: onConstants(Math.ceil),
    round: onConstants((value) => Math.sign(value) * Math.round(Math.abs(value))),
    mod: onConstants(modulo),
    factorial,
    binomial,
  };
  return (rules[call.name] ?? elementary)(on, call, frame);
}
