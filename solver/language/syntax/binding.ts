/** Expressions that bind names of their own. The names come last, but are read first, because the body uses them. */
import { Refusal } from "../errors.ts";
import type { Token } from "../text/tokens.ts";
import type { Cursor } from "./cursor.ts";
import { readInner } from "./expression.ts";
import { refuseStray } from "./misreadings.ts";
import { bindOnce, readCounter, readInterval } from "./ranges.ts";
import type { Counter, Expression } from "./tree.ts";

/** Reads the bracket at the cursor: first what `readNames` finds from `bodyEnd` on, and then the body before it. */
function readBound<Names>(cursor: Cursor, bodyEnd: number, readNames: () => Names): { body: Expression; names: Names } {
  const closing = cursor.next().last;
  const { position: bodyStart, depth } = cursor;
  const locals = cursor.locals.count;
  cursor.position = bodyEnd;
  const names = readNames();
  if (cursor.position < closing) throw refuseStray(cursor, `a comma or "${cursor.tokens[closing].text}"`);
  cursor.position = bodyStart;
  cursor.depth = Math.max(depth, cursor.depth - 1);
  const body = readInner(cursor);
  if (cursor.position < bodyEnd) throw refuseStray(cursor, "an operator or a comma");
  cursor.locals.release(locals);
  cursor.depth = depth;
  cursor.position = closing + 1;
  return { body, names };
}

/** The position of the first `text` directly inside the bracket at the cursor, or of its end. */
function findInside(cursor: Cursor, text: string): number {
  const closing = cursor.next().last;
  const found = cursor.find(text, closing);
  cursor.position--;
  return found;
}

function readCounters(cursor: Cursor, example: string): Counter[] {
  const siblings = cursor.locals.count;
  const counters: Counter[] = [];
  while (cursor.peek().text === "," || cursor.peek().text === "for") {
    const isCounter = cursor.peek(1).kind !== "number" && (cursor.peek(2).text === "=" || cursor.peek(2).text === "in");
    if (!isCounter) throw refuseStray(cursor, `a counter, as in ${example},`);
    cursor.next();
    cursor.depth++;
    counters.push(readCounter(cursor, siblings));
  }
  return counters;
}

export function readSeries(cursor: Cursor, token: Token, name: "sum" | "prod"): Expression {
  const example = name === "sum" ? "sum(E, i = 1:n)" : "prod(E, i = 1:n)";
  const pythonic = findInside(cursor, "for");
  if (pythonic < cursor.peek().last)
    throw new Refusal(cursor.tokens[pythonic], `${name} takes its counter after a comma: ${example}.`);
  const { body, names: counters } = readBound(cursor, findInside(cursor, ","), () => readCounters(cursor, example));
  const { from, to } = cursor.since(token);
  return counters.length > 0
    ? { kind: "series", from, to, name, body, counters }
    : { kind: "call", from, to, name, args: [body] };
}

/** `[E for i = 1:n]`, or null where the bracket at the cursor is a plain list. */
export function readListByFormula(cursor: Cursor): Expression | null {
  const opener = cursor.peek();
  const bodyEnd = findInside(cursor, "for");
  if (bodyEnd === opener.last) return null;
  const { body, names: counters } = readBound(cursor, bodyEnd, () => readCounters(cursor, "[E for i = 1:n]"));
  return { kind: "series", ...cursor.since(opener), name: "list", body, counters };
}

export function readIntegral(cursor: Cursor, token: Token): Expression {
  const bodyEnd = Math.min(findInside(cursor, ","), findInside(cursor, "for"));
  if (cursor.tokens[bodyEnd + 2]?.text !== "in" || bodyEnd === cursor.peek().last)
    throw new Refusal(token, 'An integral needs its variable and interval: write "integral(E, t in [a, b])".');
  const { body, names } = readBound(cursor, bodyEnd, () => {
    cursor.next();
    const name = cursor.newName("the name of the variable of integration");
    cursor.next();
    const { low, high } = readInterval(cursor);
    return { name: name.text, low, high, slot: bindOnce(cursor, name, cursor.locals.count) };
  });
  return { kind: "integral", ...cursor.since(token), body, ...names };
}
