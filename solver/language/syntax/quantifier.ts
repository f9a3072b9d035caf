import { Refusal, spanning, type Span } from "../errors.ts";
import { findOutside, RELATIONS } from "../text/lines.ts";
import type { Cursor } from "./cursor.ts";
import { readExpression } from "./expression.ts";
import { isTightComma, refuseStray } from "./misreadings.ts";
import { bindOnce, isOpener, readCounter, readInterval, readShaped } from "./ranges.ts";
import { isRoots, readRoots } from "./roots.ts";
import type { Counter, Expression, Index, Interval, Quantifier, Roots } from "./tree.ts";

/** Letters that are pasted in place of ∈. */
const EPSILONS = ["ε", "є", "Є"];
const AFTER_A_NAME = new Set([",", "where", "in", "=", "and", "for"]);

function refuseHiddenVariable(cursor: Cursor): void {
  const token = cursor.peek();
  const declared = cursor.declared.get(token.text);
  if (declared?.keyword !== "var") return;
  const cure = `Give the index another name, or bound the variable where it is declared, on line ${declared.line}.`;
  throw new Refusal(token, `${cursor.source.quote(token)} is a variable, so it cannot be an index too. ${cure}`);
}

/** `for 0 <= y <= 1` and `for (u, v) in …` are told how to say it. */
function refuseOtherForms(cursor: Cursor): void {
  const { tokens, source, position } = cursor;
  const end = findOutside(tokens, { start: position, end: cursor.stretch.end }, (text) => AFTER_A_NAME.has(text));
  const relation = findOutside(tokens, { start: position, end }, (text) => RELATIONS.has(text));
  if (relation === end && cursor.peek().text !== "(") return;
  const span = spanning(tokens[position], tokens[end - 1]);
  const second = findOutside(tokens, { start: relation + 1, end }, (text) => RELATIONS.has(text));
  let example = "for u in [0, 1], v in [0, 1]";
  if (relation > position && second === relation + 2 && second + 1 < end) {
    const ends = [spanning(span, tokens[relation - 1]), spanning(tokens[second + 1], span)].map((side) =>
      source.excerpt(side),
    );
    if (tokens[relation].text[0] === ">") ends.reverse();
    example = `for ${source.excerpt(tokens[relation + 1])} in [${ends.join(", ")}]`;
  }
  const cure = `Write "${example}", and put any further condition after "where".`;
  throw new Refusal(span, `${source.quote(span)} does not give each index an interval. ${cure}`);
}

function readUnion(cursor: Cursor): Interval[] {
  if (cursor.peek().text === "in" || EPSILONS.includes(cursor.peek().text)) cursor.next();
  else throw refuseStray(cursor, '"in [low, high]"');
  const intervals = [readInterval(cursor)];
  while (cursor.accept("or") || (isOpener(cursor.peek(1)) && cursor.accept("U"))) intervals.push(readInterval(cursor));
  return intervals;
}

/** `y in [a, b] or [c, d]`, `z[1:5] in [a, b]`, `u, v in [a, b]`, or names alone before `where`. */
function readIndices(cursor: Cursor, binders: (Counter | Index)[]): void {
  const names = [];
  do {
    refuseHiddenVariable(cursor);
    names.push(readShaped(cursor, "the name of an index"));
  } while (cursor.accept(","));
  const intervals = cursor.peek().text === "where" ? [] : readUnion(cursor);
  for (let k = 0; k < names.length; k++) {
    const { name, from, to, dimensions } = names[k];
    const slot = bindOnce(cursor, { text: name, from, to }, 0, dimensions.length > 0);
    binders.push({ kind: "index", name, from, to, dimensions, slot, intervals });
  }
}

function isCounter(cursor: Cursor): boolean {
  const link = cursor.peek(1).text;
  if (link !== "in") return link === "=";
  if (cursor.peek(2).text === "[") return false;
  const stop = findOutside(
    cursor.tokens,
    { start: cursor.position, end: cursor.stretch.end },
    (text) => text === ":" || text === ",",
  );
  return cursor.tokens[stop]?.text === ":";
}

export function refuseLeadingFor({ source }: Cursor, token: Span): Refusal {
  return new Refusal(token, `${source.quote(token)} goes after its constraint, as in "A <= B for y in [0, 1]".`);
}

/** The indices, counters and conditions that follow the token at the cursor. */
export function readBinders(cursor: Cursor): Quantifier {
  const opener = cursor.next();
  const binders: (Counter | Index)[] = [];
  const conditions: Expression[] = [];
  let roots: Roots | undefined;
  for (let more = true; more;) {
    if (cursor.peek().kind !== "name" || cursor.peek(1).text !== "in") refuseOtherForms(cursor);
    refuseHiddenVariable(cursor);
    if (isRoots(cursor)) roots = readRoots(cursor, roots);
    else if (isCounter(cursor)) binders.push(readCounter(cursor, 0));
    else readIndices(cursor, binders);
    cursor.reach(opener, binders.length);
    const joined = cursor.accept(",") || cursor.accept("and");
    more = cursor.accept("for") || (joined && cursor.peek().text !== "where");
  }
  if (cursor.accept("where")) {
    do conditions.push(readExpression(cursor, "condition"));
    while (!isTightComma(cursor.tokens, cursor.position) && cursor.accept(","));
  }
  return { from: opener.from, to: cursor.readTo(), binders, conditions, roots };
}

function readQuantifier(cursor: Cursor): Quantifier {
  const opener = cursor.peek();
  const quantifier = readBinders(cursor);
  if (cursor.peek().text === ":") throw refuseLeadingFor(cursor, opener);
  cursor.expectEnd();
  return quantifier;
}

/** Reads the rest of a statement: an expression, and any `for` after it, whose names the expression may use. */
export function readQuantified(cursor: Cursor): { body: Expression; quantifier: Quantifier | null } {
  const start = cursor.position;
  const end = cursor.find("for");
  const membership = cursor.find("in", end);
  if (membership < end) throw refuseMembership(cursor, membership);
  cursor.position = end;
  const quantifier = end < cursor.stretch.end ? readQuantifier(cursor) : null;
  cursor.position = start;
  const body = readExpression(cursor, "comparison");
  if (cursor.position + 1 === end && quantifier !== null) cursor.accept(",");
  if (cursor.position < end) throw refuseLeftover(cursor);
  cursor.position = cursor.stretch.end;
  return { body, quantifier };
}

function refuseMembership({ source, tokens }: Cursor, position: number): Refusal {
  const cure = 'To bound a variable, write "in" where it is declared, or the constraint low <= x <= high.';
  return new Refusal(
    tokens[position],
    `${source.quote(tokens[position])} needs "for" before its index, as in "for y in [0, 1]". ${cure}`,
  );
}

function refuseLeftover(cursor: Cursor): Refusal {
  const token = cursor.peek();
  const refuse = (cure: string): Refusal => new Refusal(token, `${cursor.source.quote(token)} ${cure}`);
  if (token.text === "where") return refuse('must follow the indices, as in "for y in [0, 1] where …".');
  const isDecimal = isTightComma(cursor.tokens, cursor.position);
  if ((token.text !== "," || isDecimal) && token.text !== "and")
    return refuseStray(cursor, "an operator or the end of the statement");
  return refuse(
    'cannot join statements. Put each constraint on a line of its own, with no comma after it, and "for" before any index.',
  );
}
