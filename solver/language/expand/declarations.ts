import type { NodeId } from "../../expression/graph.ts";
import { isOptionName, OPTION_NAMES, optionFault, SettingError } from "../../model/options.ts";
import type { Parameter, Tensor, VariableBlock, VariableKind } from "../../model/problem.ts";
import { counted, Refusal } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { didYouMean, nearest } from "../nearest.ts";
import type { Definition, Expression, Kind, OptionSetting, Variables } from "../syntax/tree.ts";
import { checkBounds, expandForEach, expandShape } from "./bounds.ts";
import { imaginaryPart, isReal, realPart } from "./complex.ts";
import type { Expansion } from "./expansion.ts";
import { expand, expandOperand, expandScalar } from "./expressions.ts";
import { sizeOfUse } from "./growth.ts";
import { isLongData } from "./over-rows.ts";
import { describeShape, isTable, nest, nodesOf, scalarNames, shapeOf, stack, type Quantity } from "./table.ts";

/** What the `param`, `var` and `option` statements add up to. */
export interface Declarations {
  readonly parameters: Parameter[];
  readonly blocks: VariableBlock[];
  readonly lower: number[];
  readonly upper: number[];
  readonly start: number[];
  readonly kinds: Map<number, VariableKind>;
  /** The variables whose start the text gives. */
  readonly started: Set<number>;
}

/** A longer array that is computed from data is no setting of a run, and its record leaves it out. */
const MOST_LISTED_FROM_DATA = 1000;

const A_BOUND = "a bound (unlike a constraint)";
const A_PARAMETER = 'a "param" (unlike a "let")';
const A_START = "a start";

/** An override has the parameter's number of subscripts, but may have other lengths. */
function expandOverride(on: Expansion, name: string, override: Tensor, subscripts: number): Quantity {
  const expandRows = (tensor: Tensor, depth: number): Quantity => {
    const rows = depth > 0 && Array.isArray(tensor) ? stack(tensor.map((row) => expandRows(row, depth - 1))) : null;
    if (rows !== null) return rows;
    if (depth === 0 && typeof tensor === "number" && Number.isFinite(tensor))
      return on.graph.literal(tensor, String(tensor));
    const forms = ["one finite number", "a list of finite numbers, such as [1, 2, 3]"];
    throw new SettingError(
      `The parameter ${name} must be ${forms[subscripts] ?? `lists of equal length, nested ${subscripts} deep`}.`,
    );
  };
  return expandRows(override, subscripts);
}

export function declareParameter(
  on: Expansion,
  into: Declarations,
  { name, value: written }: Definition,
  override: Tensor | undefined,
): void {
  let value = expand(on, written, []);
  if (override !== undefined) value = expandOverride(on, name, override, shapeOf(value).length);
  if (on.long && isLongData(on, value)) return void on.values.set(name, value);
  on.spend(2 * nodesOf(value).length, written);
  const entries = nodesOf(value);
  const numbers: number[] = [];
  for (let k = 0; k < entries.length; k++) {
    const entry = entries[k];
    numbers.push(on.constantOf(realPart(entry), written, A_PARAMETER));
    if (!isReal(entry)) numbers.push(on.constantOf(entry.im, written, A_PARAMETER));
  }
  on.values.set(name, value);
  // The list of parameters is stored as JSON, which has no infinity and no complex numbers.
  const isListed = on.sheets.size === 0 || numbers.length <= MOST_LISTED_FROM_DATA;
  if (isListed && numbers.every(Number.isFinite) && numbers.length === entries.length)
    into.parameters.push({ name, value: nest(numbers, shapeOf(value)) });
}

export function define(on: Expansion, { name, args, value }: Definition): void {
  if (args.length > 0)
    on.functions.set(name, { body: value, size: sizeOfUse(value, on.functions), results: new Map(), slopes: [] });
  else on.values.set(name, expand(on, value, []));
}

function expandKind(on: Expansion, { name, step: written }: Kind): VariableKind | null {
  if (name === "complex") return null;
  if (name === "float32" || name === "float64") return { name };
  if (written === null) return { name, step: 1 };
  const step = on.constantOf(expandScalar(on, written, []), written, "a step");
  if (step <= 0) throw on.refuse(written, `is ${step}, but a step must be positive.`);
  return { name, step };
}

/** Each scalar is two variables, its real part and then its imaginary part. */
function declareComplex(on: Expansion, into: Declarations, { declared, bounds, start }: Variables): void {
  const { graph, variableNames } = on;
  if (bounds !== null)
    throw on.refuse(bounds, "cannot bound a complex variable. Write constraints on its abs(…), real(…) or imag(…).");
  const first = variableNames.length;
  for (const shaped of declared) {
    const [{ name }, offset] = [shaped, variableNames.length];
    const { firstSubscripts, shape } = expandShape(
      on,
      shaped,
      [],
      Math.ceil(offset / 2),
      LIMITS.variables / 2,
      "complex variables",
    );
    const nodes = scalarNames(name, { firstSubscripts, shape }).map((scalar) => {
      const [re, im] = ["real", "imag"].map((part) => graph.variable(variableNames.push(`${part}(${scalar})`) - 1));
      return { re, im, origin: name };
    });
    into.blocks.push({ name, offset, firstSubscripts, shape, complex: true });
    on.values.set(name, shape.length === 0 ? nodes[0] : { firstSubscripts, shape, nodes });
  }
  const count = (variableNames.length - first) / 2;
  const starts = start === null ? graph.constant(0) : expandOperand(on, start, []);
  if (start !== null && isTable(starts) && starts.nodes.length !== count)
    throw on.refuse(
      start,
      `is ${describeShape(starts)}, for ${counted(count, "scalar")}. Give one for each, or one number for all.`,
    );
  for (let k = 0; k < count; k++) {
    const z = isTable(starts) ? starts.nodes[k] : starts;
    for (const part of [realPart(z), imaginaryPart(graph, z)]) {
      if (start !== null) into.started.add(into.start.length);
      into.lower.push(-Infinity);
      into.upper.push(Infinity);
      into.start.push(start === null ? 0 : on.constantOf(part, start, A_START));
    }
  }
}

/** A number for each of `count` scalars. Only a bound may be infinite. */
function expandConstants(on: Expansion, written: Expression, count: number, role: string): number[] {
  return expandForEach(on, written, [], count).map((node) =>
    on.constantOf(role === A_BOUND ? node : on.finite(node, written), written, role),
  );
}

export function declareVariables(on: Expansion, into: Declarations, statement: Variables): void {
  const { declared, bounds, valueKind, start } = statement;
  if (valueKind?.name === "complex") return declareComplex(on, into, statement);
  const kind = valueKind && expandKind(on, valueKind);
  const { graph, variableNames } = on;
  const first = variableNames.length;
  for (const shaped of declared) {
    const offset = variableNames.length;
    const { firstSubscripts, shape } = expandShape(on, shaped, [], offset, LIMITS.variables, "variables");
    // A large problem has a constraint or two for each variable, as a fit has a term for each row of data.
    const scalars = scalarNames(shaped.name, { firstSubscripts, shape });
    if (offset + scalars.length > LIMITS.denseVariables) on.allowFor(scalars.length / 2);
    const nodes: NodeId[] = [];
    for (let k = 0; k < scalars.length; k++) nodes.push(graph.variable(variableNames.push(scalars[k]) - 1));
    const block = { name: shaped.name, offset, firstSubscripts, shape };
    into.blocks.push(kind === null ? block : { ...block, kind });
    on.values.set(shaped.name, shape.length === 0 ? nodes[0] : { firstSubscripts, shape, nodes });
  }
  const names = variableNames.slice(first);
  const lows = bounds && expandConstants(on, bounds.low, names.length, A_BOUND);
  const highs = bounds && expandConstants(on, bounds.high, names.length, A_BOUND);
  if (bounds && lows && highs) checkBounds(on, bounds, names, lows, highs);
  const starts = start && expandConstants(on, start, names.length, A_START);
  const least = kind?.name === "binary" ? 0 : -Infinity;
  const most = kind?.name === "binary" ? 1 : Infinity;
  for (let i = 0; i < names.length; i++) {
    const low = Math.max(least, lows?.[i] ?? least);
    const high = Math.min(most, highs?.[i] ?? most);
    if (low > high) throw on.refuse(bounds ?? statement, `holds neither 0 nor 1, so ${names[i]} cannot be binary.`);
    if (kind !== null) into.kinds.set(first + i, kind);
    if (start !== null) into.started.add(first + i);
    into.lower.push(low);
    into.upper.push(high);
    into.start.push(Math.min(high, Math.max(low, starts?.[i] ?? 0)));
  }
}

export function setOption(on: Expansion, statement: OptionSetting): void {
  const { name, value: written } = statement;
  const value =
    typeof written === "boolean" ? written : on.constantOf(expandScalar(on, written, []), written, "an option");
  const meant = isOptionName(name)
    ? undefined
    : (nearest(name, OPTION_NAMES) ?? OPTION_NAMES.find((known) => known.endsWith(`.${name}`)));
  const fault = meant === undefined ? optionFault(name, value) : `There is no option "${name}".${didYouMean(meant)}`;
  if (fault !== null) throw new Refusal(statement, fault);
  if (Object.hasOwn(on.options, name))
    throw new Refusal(statement, `The option ${name} is set twice. Remove one of the two.`);
  on.options[name] = value;
}
