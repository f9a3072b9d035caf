/** Functions defined with `let`, and derivatives. */
import { differentiate, substitute } from "../../expression/derivatives.ts";
import { ON_PLACEHOLDERS, type NodeId } from "../../expression/graph.ts";
import { withDomainOf } from "../../expression/simplify.ts";
import { FOLLOW_UP, type Span } from "../errors.ts";
import { bare, partsOf } from "../syntax/parts.ts";
import type { Call, Expression } from "../syntax/tree.ts";
import { spread } from "./arrays.ts";
import { byParts, isReal, type Scalar } from "./complex.ts";
import type { Defined, Expansion, Frame } from "./expansion.ts";
import { expandOperand, expandOperands, expandScalar } from "./expressions.ts";
import { needRowsOf } from "./over-rows.ts";
import { isTable, type Quantity } from "./table.ts";

/** Remembering the result of a function costs about as much as this many operations. */
const STEPS_OF_A_USE = 12;
/** Differentiating one node costs about as much as this many operations. */
const STEPS_OF_A_DERIVATIVE = 56;

const eachPart = (on: Expansion, span: Span, quantity: Quantity, act: (part: NodeId) => NodeId): Quantity =>
  spread(on, span, [quantity], (entry) => byParts(entry, act));

function slopeOf(on: Expansion, span: Span, quantity: Quantity, leaf: NodeId): Quantity {
  const { graph } = on;
  return eachPart(on, span, quantity, (root) => {
    on.spend(STEPS_OF_A_DERIVATIVE * (1 + graph.reachable([root], graph.dependence[leaf]).length), span);
    return withDomainOf(graph, differentiate(graph, needRowsOf(on, root), leaf), root);
  });
}

function placedAt(on: Expansion, span: Span, quantity: Quantity, placeholder: NodeId, point: NodeId): Quantity {
  const { graph } = on;
  return eachPart(on, span, quantity, (root) => {
    on.spend((STEPS_OF_A_DERIVATIVE / 2) * graph.reachable([root], ON_PLACEHOLDERS).length, span);
    return substitute(graph, root, new Map([[placeholder, point]]));
  });
}

/** `diff(E, y)` */
export function expandDerivative(on: Expansion, call: Call, frame: Frame): Quantity {
  const { graph } = on;
  const by = bare(call.args[1]);
  const point = expandScalar(on, by, frame);
  const isLeaf = graph.kind[point] === "variable" || graph.kind[point] === "index";
  if (by.kind !== "local" && !(isLeaf && (by.kind === "global" || by.kind === "element"))) {
    throw on.refuse(by, "is not an index, a variable or an argument, so diff(E, y) cannot differentiate by it.");
  }
  if (by.kind !== "local") return slopeOf(on, call, expandOperand(on, call.args[0], frame), point);
  // An argument may stand for any expression, also for one that E holds elsewhere, so it gets a leaf of its own.
  const leaf = graph.placeholder();
  const root = expandOperand(on, call.args[0], frame.with(by.slot, leaf));
  return placedAt(on, call, slopeOf(on, call, root, leaf), leaf, point);
}

export function applyDefined(on: Expansion, span: Span, defined: Defined, args: Scalar[]): Quantity {
  const key =
    args.length === 1 && isReal(args[0]) ? args[0] : args.map((z) => (isReal(z) ? z : `${z.re}+${z.im}`)).join();
  on.spend(STEPS_OF_A_USE, span);
  const known = defined.results.get(key);
  if (known !== undefined) return known;
  on.repetitions++;
  const result = on.enter(() => expandOperand(on, defined.body, args));
  on.repetitions--;
  defined.results.set(key, result);
  return result;
}

/** `s''(t)`. Each order is differentiated once, however many points it is then taken at. */
function applyDerivative(on: Expansion, use: Call, defined: Defined, point: Scalar): Quantity {
  const order = use.primes ?? 0;
  const at = on.real(point, use.args[0], "the argument of a derivative");
  const leaf = (defined.leaf ??= on.graph.placeholder());
  const { slopes } = defined;
  slopes[0] ??= applyDefined(on, use, defined, [leaf]);
  for (let k = slopes.length; k <= order; k++) slopes.push(slopeOf(on, use, slopes[k - 1], leaf));
  return on.finite(placedAt(on, use, slopes[order], leaf, at), use);
}

/** Whether the body takes the norm of one of its arguments, which is then surely meant to be an array. */
function takesNorm(expression: Expression, arity: number): boolean {
  const usesArgument = (part: Expression): boolean =>
    part.kind === "local"
      ? part.slot < arity
      : ["terms", "group"].includes(part.kind) && partsOf(part).some(usesArgument);
  if (expression.kind === "call" && expression.name === "norm" && usesArgument(expression.args[0])) return true;
  return partsOf(expression).some((part) => takesNorm(part, arity));
}

function applyUse(on: Expansion, use: Call, defined: Defined, args: Scalar[]): Quantity {
  return use.primes ? applyDerivative(on, use, defined, args[0]) : applyDefined(on, use, defined, args);
}

export function expandUse(on: Expansion, use: Call, frame: Frame): Quantity {
  const defined = on.functions.get(use.name);
  if (defined === undefined) throw FOLLOW_UP;
  const args = expandOperands(on, use.args, frame);
  if (defined.size > on.graph.capacity) throw on.tooLarge(use);
  if (!args.some(isTable)) return applyUse(on, use, defined, args as Scalar[]);
  if (takesNorm(defined.body, args.length)) {
    const cure =
      "A function is applied to each entry in turn, so its norm would be that of one entry. Write the norm here.";
    throw on.refuse(use, `hands an array to ${use.name}. ${cure}`);
  }
  const result = spread(on, use, args, (...entries) => applyUse(on, use, defined, entries));
  const isOfColumns = !use.primes && args.every((argument) => isTable(argument) && argument.column);
  return isOfColumns && isTable(result) ? Object.assign(result, { through: use.name }) : result;
}
