import { SettingError } from "../model/options.ts";
import type { Tensor } from "../model/problem.ts";
import { Source } from "./errors.ts";
import { Expansion } from "./expand/expansion.ts";
import { expandValue } from "./expand/expressions.ts";
import { nest, nodesOf } from "./expand/table.ts";
import { parseExpression } from "./syntax/parse.ts";

/** A number or a list, as typed into a form or a flag: `1e-3`, `−2`, `pi/2`, `[1, 2]`. Throws a SettingError. */
export function readValue(text: string): Tensor {
  const source = new Source(text);
  const whole = { from: 0, to: text.length };
  const refuse = (cause: string): SettingError =>
    new SettingError(`${source.quote(whole)} cannot be read as a number. ${cause}`);
  // In a problem these would begin a comment, and the rest would be lost.
  if (/[%#％＃]/.test(text)) throw refuse("Write digits with a decimal point, such as 0.05 for 5%.");
  if (/[\r\n]/.test(text.trim()) && !text.includes("[")) throw refuse("Write it on one line.");
  if (/\de(?![-+−]?\d)/i.test(text)) throw refuse("Its exponent is missing: write 1e3, or 2*e for a multiple of e.");
  const on = new Expansion(source);
  const value = on.attempt(whole, () => expandValue(on, parseExpression(source, new Map()), []));
  if (value === undefined) {
    const { message } = source.errors()[0];
    // Advice about declarations and statements would be out of place in a form.
    const isGeneric = /^(Unknown name|Expected|Nothing)/.test(message);
    throw refuse(isGeneric ? "Write a number such as 0.5, 1e-3 or pi/2, or a list such as [1, 2, 3]." : message);
  }
  const numbers = nodesOf(value).map((node) => on.graph.value[node]);
  if (!numbers.every(Number.isFinite)) throw refuse("It must be finite.");
  return nest(numbers, typeof value === "number" ? [] : value.shape);
}

/** As `readValue`, but refuses a list. */
export function readNumber(text: string): number {
  const value = readValue(text);
  if (typeof value === "number") return value;
  throw new SettingError(
    `${new Source(text).quote({ from: 0, to: text.length })} is a list, where one number is needed.`,
  );
}
