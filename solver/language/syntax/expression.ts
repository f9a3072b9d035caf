import { Refusal, spanning } from "../errors.ts";
import { RELATIONS, SIGNS } from "../text/lines.ts";
import type { Token } from "../text/tokens.ts";
import type { Cursor } from "./cursor.ts";
import { checkFactor, refuseLooseFactor, refuseTrailingNumber } from "./misreadings.ts";
import { readOperand } from "./operands.ts";
import { applyPrecedence, OPERAND, type Run } from "./precedence.ts";
import type { Expression } from "./tree.ts";

/** Which operators an expression may hold. Between `bars`, the next bar after an operand closes it. */
export type Level = "arithmetic" | "bars" | "comparison" | "condition";

const ARITHMETIC = new Set(["+", "-", "*", "/", "^"]);

export const isBar = (token: Token): boolean => token.text === "|" || token.text === "‖";

function plainOperator(token: Token, level: Level): string | undefined {
  if (ARITHMETIC.has(token.text)) return token.text;
  if (level === "arithmetic" || level === "bars") return undefined;
  if (RELATIONS.has(token.text)) return token.text === "=" ? "==" : token.text;
  return level === "condition" && (token.text === "and" || token.text === "or") ? ` ${token.text} ` : undefined;
}

export function beginsOperand(token: Token): boolean {
  return token.kind === "name" || token.kind === "number" || token.text === "(" || token.text === "√";
}

/** Returns how many minus signs it read. */
function readSigns(cursor: Cursor, run: Run): number {
  let count = 0;
  for (let sign = cursor.peek(); SIGNS.has(sign.text); sign = cursor.peek()) {
    cursor.next();
    if (sign.text === "+") continue;
    cursor.reach(sign, ++count);
    run.skeleton += "-";
    (run.signs ??= new Map()).set(cursor.peek().from, sign.from);
  }
  return count;
}

/** `x^2y` could be either reading; `x^2 y`, `x^(2)y` and `y^2(1 - y)` could not. */
function clingsToExponent(exponent: Expression, next: Token): boolean {
  return !next.spaced && exponent.kind !== "group" && !(exponent.kind === "number" && next.text === "(");
}

/** Reads operands and operators for as long as they go on, and makes implicit products explicit. */
export function readExpression(cursor: Cursor, level: Level = "arithmetic"): Expression {
  const run: Run = { skeleton: "", operands: [], signs: null };
  const { operands } = run;
  const outerDepth = cursor.depth;
  /** The position of the divisor, while a further factor could be meant to join it. */
  let divisor = -1;
  /** Whether a bar that was taken to close could as well have opened, as the second one of |2|x| - 1|. */
  let doubtfulBar = false;
  for (let operator = ""; ;) {
    // Signs and towers of powers make the tree deeper, as brackets do.
    cursor.depth = operator === "^" ? cursor.depth + 1 : outerDepth;
    if (SIGNS.has(cursor.peek().text)) cursor.depth += readSigns(cursor, run);
    const operand = readOperand(cursor);
    operands.push(operand);
    run.skeleton += OPERAND;
    const next = cursor.peek();
    const written = plainOperator(next, level);
    if (written !== undefined) {
      cursor.next();
      if (written === "^") cursor.reach(next, 1);
      else divisor = written === "/" ? operands.length : -1;
    } else if (beginsOperand(next) || (isBar(next) && level !== "bars")) {
      if (next.kind === "number") throw refuseTrailingNumber(cursor, operand);
      checkFactor(cursor, operand);
      if (divisor > 0) {
        throw refuseLooseFactor(
          cursor,
          operands[divisor - 1],
          "/",
          spanning(operands[divisor], operand),
          readOperand(cursor),
        );
      }
      if (operator === "^" && clingsToExponent(operand, next)) {
        const exponent = { from: run.signs?.get(operand.from) ?? operand.from, to: operand.to };
        throw refuseLooseFactor(cursor, operands[operands.length - 2], "^", exponent, readOperand(cursor));
      }
      if (isBar(next) && doubtfulBar) {
        throw new Refusal(
          next,
          'These bars can be paired in two ways. Write abs(…), or put "*" before each bar that opens.',
        );
      }
      doubtfulBar ||= isBar(cursor.peek(-1)) && !isBar(next) && (cursor.peek(-1).spaced || !next.spaced);
    } else break;
    operator = written ?? "*";
    run.skeleton += operator;
  }
  cursor.depth = outerDepth;
  return applyPrecedence(run);
}

/** An expression one level further in. */
export function readInner(cursor: Cursor, level: Level = "condition"): Expression {
  cursor.reach(cursor.peek(-1), 1);
  cursor.depth++;
  const inner = readExpression(cursor, level);
  cursor.depth--;
  return inner;
}
