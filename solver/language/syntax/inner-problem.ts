import { Refusal } from "../errors.ts";
import type { Cursor } from "./cursor.ts";
import { readExpression } from "./expression.ts";
import { readBinders } from "./quantifier.ts";
import type { InnerProblem } from "./tree.ts";

/** Whether the rest of the statement has the form `… in argmin(…)`. */
export function isInnerProblem(cursor: Cursor): boolean {
  const membership = cursor.find("in", cursor.find("for")) - cursor.position;
  const word = cursor.peek(membership).text === "in" ? cursor.peek(membership + 1).text : "";
  return word === "argmin" || word === "argmax";
}

/** `y in argmin(F, z in [a, b] where …)`. The indices are read before F, which uses them. */
export function readInnerProblem(cursor: Cursor): Pick<InnerProblem, "follower" | "sense" | "value" | "quantifier"> {
  const follower = readExpression(cursor);
  cursor.expect("in");
  const word = cursor.next();
  const sense = word.text === "argmin" ? "argmin" : "argmax";
  const refuse = (fault: string): Refusal =>
    new Refusal(word, `"${sense}" ${fault}. Write "y in ${sense}(F, z in [a, b])", where F uses z.`);
  const closing = cursor.peek().last;
  if (!cursor.accept("(")) throw refuse("needs round brackets");
  const start = cursor.position;
  const comma = Math.min(cursor.find(",", closing), cursor.find("for", closing));
  if (comma >= closing - 1) throw refuse("needs an expression, and then the index over which it ranges");
  cursor.position = comma;
  const binders = readBinders(cursor);
  cursor.expect(")");
  if (cursor.peek().text === "for") throw refuse('takes no "for": give each inner problem a line of its own');
  cursor.expectEnd();
  if (binders.roots) throw refuse("ranges over intervals, not over roots");
  if (binders.binders.some(({ kind }) => kind === "counter")) throw refuse("ranges over intervals, not over counters");
  cursor.position = start;
  const value = readExpression(cursor);
  cursor.expect(cursor.tokens[comma].text);
  cursor.position = cursor.stretch.end;
  return { follower, sense, value, quantifier: { ...binders, from: cursor.tokens[comma + 1].from } };
}
