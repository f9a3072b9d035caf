import { Refusal } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import type { Token } from "../text/tokens.ts";
import type { Cursor } from "./cursor.ts";
import { readExpression } from "./expression.ts";
import { refuseCount, refuseStray } from "./misreadings.ts";
import { readList } from "./operands.ts";
import type { Counter, Expression, Interval, List, Shaped, WholeRange } from "./tree.ts";

export const isOpener = ({ text }: Token): boolean => text === "[" || text === "(";

function readWholeRange(cursor: Cursor): WholeRange {
  const first = readExpression(cursor);
  if (cursor.peek().text === ".." || cursor.peek().text === ".") throw refuseStray(cursor, '":"');
  if (!cursor.accept(":")) {
    const cure =
      first.kind === "list"
        ? 'Write "in" before an interval, or first:last for a counter.'
        : "Write first:last, as in 1:n.";
    throw new Refusal(first, `${cursor.source.quote(first)} is not a range. ${cure}`);
  }
  const last = readExpression(cursor);
  if (cursor.accept(":")) {
    const span = { from: first.from, to: readExpression(cursor).to };
    const cure = "Count by one and scale the counter, as in 2*k with k = 0:n.";
    throw new Refusal(span, `The range ${cursor.source.quote(span)} has a step, which ranges do not take. ${cure}`);
  }
  return { from: first.from, to: last.to, first, last };
}

/** Makes a name visible. It must differ from the others that were bound from slot `siblings` on. */
export function bindOnce(
  cursor: Cursor,
  token: Pick<Token, "text" | "from" | "to">,
  siblings: number,
  isArray = false,
): number {
  if ((cursor.locals.get(token.text)?.slot ?? -1) >= siblings) {
    throw new Refusal(token, `${cursor.source.quote(token)} is introduced twice here. Give one of them another name.`);
  }
  return cursor.locals.bind(token.text, isArray);
}

/** `i = 1:n`, or `i in 1:n`. */
export function readCounter(cursor: Cursor, siblings: number): Counter {
  const name = cursor.newName("the name of a counter");
  cursor.next();
  const range = readWholeRange(cursor);
  return { kind: "counter", name: name.text, slot: bindOnce(cursor, name, siblings), range };
}

/** `x`, `x[1:n]` or `c[0:d, 0:d]`. */
export function readShaped(cursor: Cursor, wanted: string): Shaped {
  const name = cursor.newName(wanted);
  const dimensions: WholeRange[] = [];
  while (isOpener(cursor.peek())) {
    const closer = cursor.next().text === "[" ? "]" : ")";
    do dimensions.push(readWholeRange(cursor));
    while (cursor.accept(","));
    cursor.expect(closer);
  }
  if (dimensions.length > LIMITS.subscripts)
    throw new Refusal(name, `This array has more than the limit of ${LIMITS.subscripts} subscripts.`);
  return { name: name.text, from: name.from, to: cursor.readTo(), dimensions };
}

/** What stands between two brackets of either kind. */
function readEnds(cursor: Cursor): List {
  const opener = cursor.peek();
  if (opener.text === "[" && cursor.tokens[opener.last].text === "]") return readList(cursor);
  cursor.next();
  const items = [];
  do items.push(readExpression(cursor));
  while (cursor.accept(","));
  cursor.expect(cursor.tokens[opener.last].text);
  return { kind: "list", ...cursor.since(opener), items };
}

export function readInterval(cursor: Cursor): Interval {
  const { source, position } = cursor;
  const opener = cursor.peek();
  if (!isOpener(opener)) throw refuseStray(cursor, "an interval such as [0, 1]");
  const list = readEnds(cursor);
  const open = [opener.text === "(", cursor.peek(-1).text === ")"] as const;
  if (list.items.length !== 2) {
    throw refuseCount(
      cursor,
      position,
      list,
      `An interval has two ends, [low, high], but ${source.quote(list)} has ${list.items.length}.`,
    );
  }
  if (cursor.peek().text === "*" || cursor.peek().text === "^") {
    const cure = "Give each name its own, as in u in [0, 1], v in [0, 2], or write z[1:2] in [0, 1].";
    throw new Refusal(cursor.peek(), `Intervals cannot be multiplied. ${cure}`);
  }
  return { from: list.from, to: list.to, low: list.items[0], high: list.items[1], open };
}

const isInfinite = (end: Expression): boolean =>
  end.kind === "negation" ? isInfinite(end.inner) : end.kind === "constant" && end.value === Infinity;

/** The bounds of a variable. Only an infinite end may be open. */
export function readBounds(cursor: Cursor): Interval {
  const interval = readInterval(cursor);
  const { open, low, high } = interval;
  if ((!open[0] || isInfinite(low)) && (!open[1] || isInfinite(high))) return interval;
  const cure = "A variable may reach its bounds: write [low, high], with a small margin if it must stay clear of one.";
  throw new Refusal(interval, `The interval ${cursor.source.quote(interval)} needs square brackets. ${cure}`);
}
