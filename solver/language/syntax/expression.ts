import { Refusal, spanning } from "../errors.ts";
import { RELATIONS, SIGNS } from "../text/lines.ts";
import type { Token } from "../text/tokens.ts";
import type { Cursor } from "./cursor.ts";
import { mayBeArray } from "./arrays.ts";
import { checkFactor, refuseLooseFactor, refuseTrailingNumber } from "./misreadings.ts";
import { readOperand } from "./operands.ts";
import { applyPrecedence, type Link } from "./precedence.ts";
import type { Expression } from "./tree.ts";

/** Which operators an expression may hold. Between `bars`, the next bar after an operand closes it. */
export type Level = "arithmetic" | "bars" | "comparison" | "condition";

export const isBar = (token: Token): boolean => token.text === "|" || token.text === "‖";

function plainOperator({ text }: Token, level: Level): string | undefined {
  if (text === "+" || text === "-" || text === "*" || text === "/" || text === "^") return text;
  if (level === "arithmetic" || level === "bars") return undefined;
  if (RELATIONS.has(text)) return text === "=" ? "==" : text;
  return level === "condition" && (text === "and" || text === "or") ? text : undefined;
}

export function beginsOperand(token: Token): boolean {
  return token.kind === "name" || token.kind === "number" || token.text === "(" || token.text === "√";
}

const NO_SIGNS: readonly number[] = [];

/** Returns where each minus sign begins. */
function readSigns(cursor: Cursor): number[] {
  const minuses: number[] = [];
  while (SIGNS.has(cursor.peek().text)) {
    const sign = cursor.next();
    if (sign.text === "-") cursor.reach(sign, minuses.push(sign.from));
  }
  return minuses;
}

/** Between single numbers `.*` is plain `*`, and likewise `./` and `.^`. */
function withoutNeedlessDots(cursor: Cursor, links: Link[]): Link[] {
  if (links.some(({ operand }) => mayBeArray(operand, cursor))) return links;
  return links.map((link) => ({ ...link, operator: link.operator.replace(".", "") }));
}

/** `x^2y` could be either reading; `x^2 y`, `x^(2)y` and `y^2(1 - y)` could not. */
function clingsToExponent(exponent: Expression, next: Token): boolean {
  return !next.spaced && exponent.kind !== "group" && !(exponent.kind === "number" && next.text === "(");
}

/** Reads operands and operators for as long as they go on, and makes implicit products explicit. */
export function readExpression(cursor: Cursor, level: Level = "arithmetic"): Expression {
  const links: Link[] = [];
  let dot = "";
  let hasDots = false;
  const outerDepth = cursor.depth;
  /** The position of the divisor, while a further factor could be meant to join it. */
  let divisor = -1;
  /** Whether a bar that was taken to close could as well have opened, as the second one of |2|x| - 1|. */
  let doubtfulBar = false;
  for (let operator = ""; ;) {
    // Signs and towers of powers make the tree deeper, as brackets do.
    cursor.depth = operator === "^" ? cursor.depth + 1 : outerDepth;
    const { text } = cursor.peek();
    const signs = text === "-" || text === "+" ? readSigns(cursor) : NO_SIGNS;
    cursor.depth += signs.length;
    const operand = readOperand(cursor);
    const next = cursor.peek();
    const isClosed =
      next.text === "," || next.text === ")" || next.text === "]" || next.text === ":" || next.kind === "end";
    if (isClosed && operator === "" && signs === NO_SIGNS) return operand;
    links.push({ operator: dot + operator, signs, operand });
    if (isClosed) break;
    const written = plainOperator(next, level);
    if (written !== undefined) {
      cursor.position++;
      if (written === "^") cursor.reach(next, 1);
      else divisor = written === "/" ? links.length : -1;
    } else if (beginsOperand(next) || (isBar(next) && level !== "bars")) {
      if (next.kind === "number") throw refuseTrailingNumber(cursor, operand);
      checkFactor(cursor, operand);
      if (divisor > 0) {
        throw refuseLooseFactor(
          cursor,
          links[divisor - 1].operand,
          "/",
          spanning(links[divisor].operand, operand),
          readOperand(cursor),
        );
      }
      if (operator === "^" && clingsToExponent(operand, next)) {
        const exponent = { from: signs.at(-1) ?? operand.from, to: operand.to };
        throw refuseLooseFactor(cursor, links[links.length - 2].operand, "^", exponent, readOperand(cursor));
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
    dot = written !== undefined && next.dotted ? "." : "";
    hasDots ||= dot !== "";
  }
  cursor.depth = outerDepth;
  return applyPrecedence(hasDots ? withoutNeedlessDots(cursor, links) : links);
}

/** An expression one level further in. */
export function readInner(cursor: Cursor, level: Level = "condition"): Expression {
  if (cursor.depth >= cursor.deepest) cursor.reach(cursor.peek(-1), 1);
  cursor.depth++;
  const inner = readExpression(cursor, level);
  cursor.depth--;
  return inner;
}
