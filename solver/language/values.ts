import { SettingError } from "../model/options.ts";
import type { Tensor, VariableValue } from "../model/problem.ts";
import { entriesOf } from "../model/variables.ts";
import { Source } from "./errors.ts";
import { isReal, partsOfScalar } from "./expand/complex.ts";
import { Expansion } from "./expand/expansion.ts";
import { expand } from "./expand/expressions.ts";
import { nest, nodesOf, shapeOf } from "./expand/table.ts";
import { parseExpression } from "./syntax/parse.ts";

/** As `readValue`, but the numbers may be complex, as in `[1 - 2j, 3]`. */
export function readVariableValue(text: string): VariableValue {
  const source = new Source(text);
  const whole = { from: 0, to: text.length };
  const refuse = (cause: string): SettingError =>
    new SettingError(`${source.quote(whole)} cannot be read as a number. ${cause}`);
  // In a problem these would begin a comment, and the rest would be lost.
  if (/[%#％＃]/.test(text)) throw refuse("Write digits with a decimal point, such as 0.05 for 5%.");
  if (/[\r\n]/.test(text.trim()) && !text.includes("[")) throw refuse("Write it on one line.");
  if (/\de(?![-+−]?\d)/i.test(text)) throw refuse("Its exponent is missing: write 1e3, or 2*e for a multiple of e.");
  const on = new Expansion(source);
  const value = on.attempt(whole, () => expand(on, parseExpression(source, new Map()), []));
  if (value === undefined) {
    const { message } = source.errors()[0];
    // Advice about declarations and statements would be out of place in a form.
    const isGeneric = /^(Unknown name|Expected|Nothing)/.test(message);
    throw refuse(isGeneric ? "Write a number such as 0.5, 1e-3 or pi/2, or a list such as [1, 2, 3]." : message);
  }
  const numbers = on.graph.value;
  const entries = nodesOf(value);
  if (!entries.flatMap(partsOfScalar).every((part) => Number.isFinite(numbers[part])))
    throw refuse("It must be finite.");
  return nest(
    entries.map((z) => (isReal(z) ? numbers[z] : { re: numbers[z.re], im: numbers[z.im] })),
    shapeOf(value),
  );
}

/** A number or a list, as typed into a form or a flag: `1e-3`, `−2`, `pi/2`, `[1, 2]`. Throws a SettingError. */
export function readValue(text: string): Tensor {
  const value = readVariableValue(text);
  if (entriesOf(value).every((entry) => typeof entry === "number")) return value as Tensor;
  throw new SettingError(
    `${new Source(text).quote({ from: 0, to: text.length })} is complex, where a real number is needed.`,
  );
}

/** As `readValue`, but refuses a list. */
export function readNumber(text: string): number {
  const value = readValue(text);
  if (typeof value === "number") return value;
  throw new SettingError(
    `${new Source(text).quote({ from: 0, to: text.length })} is a list, where one number is needed.`,
  );
}
