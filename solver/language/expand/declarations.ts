import { isOptionName, OPTION_NAMES, optionFault, SettingError } from "../../model/options.ts";
import type { Parameter, Tensor, VariableBlock, VariableKind } from "../../model/problem.ts";
import { Refusal } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { didYouMean, nearest } from "../nearest.ts";
import type { Definition, Kind, OptionSetting, Variables } from "../syntax/tree.ts";
import { expandBounds, expandForEach, expandShape } from "./bounds.ts";
import type { Expansion } from "./expansion.ts";
import { expandScalar, expandValue } from "./expressions.ts";
import { sizeOfUse } from "./growth.ts";
import { nest, nodesOf, scalarNames, stack, type Value } from "./table.ts";

/** What the `param`, `var` and `option` statements add up to. */
export interface Declarations {
  readonly parameters: Parameter[];
  readonly blocks: VariableBlock[];
  readonly lower: number[];
  readonly upper: number[];
  readonly start: number[];
  readonly kinds: Map<number, VariableKind>;
  readonly options: Record<string, number | boolean>;
}

const shapeOf = (value: Value): readonly number[] => (typeof value === "number" ? [] : value.shape);

/** An override has the parameter's number of subscripts, but may have other lengths. */
function expandOverride(on: Expansion, name: string, override: Tensor, subscripts: number): Value {
  const expand = (tensor: Tensor, depth: number): Value => {
    const rows = depth > 0 && Array.isArray(tensor) ? stack(tensor.map((row) => expand(row, depth - 1))) : null;
    if (rows !== null) return rows;
    if (depth === 0 && typeof tensor === "number" && Number.isFinite(tensor)) return on.graph.constant(tensor);
    const forms = ["one finite number", "a list of finite numbers, such as [1, 2, 3]"];
    throw new SettingError(
      `The parameter ${name} must be ${forms[subscripts] ?? `lists of equal length, nested ${subscripts} deep`}.`,
    );
  };
  return expand(override, subscripts);
}

export function declareParameter(
  on: Expansion,
  into: Declarations,
  { name, value: written }: Definition,
  override: Tensor | undefined,
): void {
  let value = expandValue(on, written, []);
  if (override !== undefined) value = expandOverride(on, name, override, shapeOf(value).length);
  on.spend(2 * nodesOf(value).length, written);
  const numbers = nodesOf(value).map((node) => on.constantOf(node, written, 'a "param" (unlike a "let")'));
  on.values.set(name, value);
  // The list of parameters is stored as JSON, which has no infinity.
  if (numbers.every(Number.isFinite)) into.parameters.push({ name, value: nest(numbers, shapeOf(value)) });
}

export function define(on: Expansion, { name, args, value }: Definition): void {
  if (args.length > 0)
    on.functions.set(name, { body: value, size: sizeOfUse(value, on.functions), results: new Map() });
  else on.values.set(name, expandValue(on, value, []));
}

function expandKind(on: Expansion, { name, step: written }: Kind): VariableKind {
  if (name === "float32" || name === "float64") return { name };
  if (written === null) return { name, step: 1 };
  const step = on.constantOf(expandScalar(on, written, []), written, "a step");
  if (step <= 0) throw on.refuse(written, `is ${step}, but a step must be positive.`);
  return { name, step };
}

export function declareVariables(on: Expansion, into: Declarations, statement: Variables): void {
  const { declared, bounds, valueKind, start } = statement;
  const kind = valueKind && expandKind(on, valueKind);
  const { graph, variableNames } = on;
  const first = variableNames.length;
  for (const shaped of declared) {
    const offset = variableNames.length;
    const { firstSubscripts, shape } = expandShape(on, shaped, [], offset, LIMITS.variables, "variables");
    const nodes = scalarNames(shaped.name, { firstSubscripts, shape }).map((name) =>
      graph.variable(variableNames.push(name) - 1),
    );
    into.blocks.push({ name: shaped.name, offset, firstSubscripts, shape, ...(kind && { kind }) });
    on.values.set(shaped.name, shape.length === 0 ? nodes[0] : { firstSubscripts, shape, nodes });
  }
  const names = variableNames.slice(first);
  const ends =
    bounds &&
    expandBounds(on, bounds, [], names, (node, span) => on.constantOf(node, span, "a bound (unlike a constraint)"));
  const starts =
    start &&
    expandForEach(on, start, [], names.length, (node, span) => on.constantOf(on.finite(node, span), span, "a start"));
  const [least, most] = kind?.name === "binary" ? [0, 1] : [-Infinity, Infinity];
  for (let i = 0; i < names.length; i++) {
    const low = Math.max(least, ends?.low[i] ?? least);
    const high = Math.min(most, ends?.high[i] ?? most);
    if (low > high) throw on.refuse(bounds ?? statement, `holds neither 0 nor 1, so ${names[i]} cannot be binary.`);
    if (kind !== null) into.kinds.set(first + i, kind);
    into.lower.push(low);
    into.upper.push(high);
    into.start.push(Math.min(high, Math.max(low, starts?.[i] ?? 0)));
  }
}

export function setOption(on: Expansion, into: Declarations, statement: OptionSetting): void {
  const { name, value: written } = statement;
  const value =
    typeof written === "boolean" ? written : on.constantOf(expandScalar(on, written, []), written, "an option");
  const meant = isOptionName(name)
    ? undefined
    : (nearest(name, OPTION_NAMES) ?? OPTION_NAMES.find((known) => known.endsWith(`.${name}`)));
  const fault = meant === undefined ? optionFault(name, value) : `There is no option "${name}".${didYouMean(meant)}`;
  if (fault !== null) throw new Refusal(statement, fault);
  if (Object.hasOwn(into.options, name))
    throw new Refusal(statement, `The option ${name} is set twice. Remove one of the two.`);
  into.options[name] = value;
}
