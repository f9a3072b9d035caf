import { Refusal } from "../errors.ts";
import type { Cursor } from "./cursor.ts";
import { readInner } from "./expression.ts";
import { bindOnce } from "./ranges.ts";
import type { Roots } from "./tree.ts";

export const ROOT_FORMS = 'Write "real(s) <= -a for s in roots(P)" or "abs(z) <= r for z in roots(P)".';

export const isRoots = (cursor: Cursor): boolean =>
  cursor.peek(1).text === "in" && cursor.peek(2).text.toLowerCase() === "roots";

/** `s in roots(P)`, where P is written in s. */
export function readRoots(cursor: Cursor, earlier: Roots | undefined): Roots {
  const name = cursor.newName("a name for the roots");
  cursor.position += 2;
  if (earlier !== undefined)
    throw new Refusal(cursor.since(name), "A constraint takes the roots of one polynomial. Give each a line.");
  const slot = bindOnce(cursor, name, 0);
  cursor.expect("(");
  const polynomial = readInner(cursor);
  cursor.expect(")", 'an operator or ")"');
  return { ...cursor.since(name), name: name.text, slot, polynomial };
}
