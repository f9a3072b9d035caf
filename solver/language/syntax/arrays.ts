/** The syntax of arrays: subscripts, slices, transposes and the columns of data. */
import { FUNCTIONS } from "../builtins.ts";
import { Refusal } from "../errors.ts";
import type { Token } from "../text/tokens.ts";
import type { Cursor } from "./cursor.ts";
import { readInner } from "./expression.ts";
import { refuseStray } from "./misreadings.ts";
import { partsOf } from "./parts.ts";
import type { Column, Expression } from "./tree.ts";

/** More brackets in a row than an array can have subscripts. */
const MOST_SUFFIXES = 100;

const isSlice = ({ kind }: Expression): boolean => kind === "slice";

function holdsArray(parts: readonly Expression[], cursor: Cursor): boolean {
  for (let k = 0; k < parts.length; k++) if (mayBeArray(parts[k], cursor)) return true;
  return false;
}

/** False only for what is sure to be a single number, after which a round bracket is a factor. */
export function mayBeArray(expression: Expression, cursor: Cursor): boolean {
  switch (expression.kind) {
    case "number":
      return false;
    case "list":
    case "column":
    case "slice":
      return true;
    case "local":
      return cursor.locals.get(expression.name)?.isArray ?? false;
    case "global":
      return cursor.declared.get(expression.name)?.form === "array";
    case "element":
      return expression.subscripts.some(isSlice);
    case "series":
      return expression.name === "list" || mayBeArray(expression.body, cursor);
    case "use":
      return cursor.declared.get(expression.name)?.givesArray === true || holdsArray(expression.args, cursor);
    case "call":
      return (
        FUNCTIONS.get(expression.name)
          ?.spreadsOver(expression.args.length)
          .some((k) => k < 0 || mayBeArray(expression.args[k], cursor)) ?? false
      );
    default:
      return holdsArray(partsOf(expression), cursor);
  }
}

function readSubscript(cursor: Cursor): Expression {
  const opener = cursor.peek();
  if (cursor.accept(":")) return { kind: "slice", ...cursor.since(opener), range: null };
  const first = readInner(cursor);
  if (!cursor.accept(":")) return first;
  const last = readInner(cursor);
  const span = cursor.since(opener);
  if (cursor.peek().text === ":")
    throw new Refusal(cursor.peek(), "A slice takes no step. Write a list by formula, as in [x[2*k] for k = 1:n].");
  return { kind: "slice", ...span, range: { ...span, first, last } };
}

function readBracket(cursor: Cursor): Expression[] {
  const closing = cursor.next().last;
  const subscripts: Expression[] = [];
  while (cursor.position < closing) {
    subscripts.push(readSubscript(cursor));
    if (cursor.position < closing) cursor.expect(",", "an operator, a comma or the closing bracket");
  }
  cursor.next();
  return subscripts;
}

/** `x[1]`, `x(1)`, `A[i, :]` or `A[i][j]`, with the cursor at the bracket. */
export function readSubscripts(cursor: Cursor, array: Expression): Expression {
  const subscripts = readBracket(cursor);
  while (cursor.peek().text === "[" && !subscripts.some(isSlice) && subscripts.length < MOST_SUFFIXES)
    subscripts.push(...readBracket(cursor));
  return { kind: "element", from: array.from, to: cursor.readTo(), array, subscripts };
}

/** How many tokens a raised T takes, as in xᵀ or x^T, where T is no name of the user's. */
function lengthOfRaisedT(cursor: Cursor): number {
  if (cursor.peek().text !== "^") return 0;
  const { text } = cursor.peek(1);
  const length = text === "T" ? 2 : text === "(" && cursor.peek(2).text === "T" && cursor.peek(3).text === ")" ? 4 : 0;
  return length > 0 && cursor.knows("T") ? 0 : length;
}

/** The operand, with the transposes and subscripts that follow it. */
export function readSuffixes(cursor: Cursor, operand: Expression): Expression {
  for (let inner = operand, count = 1; ; count++) {
    const next = cursor.peek();
    const length = next.text === "'" ? 1 : lengthOfRaisedT(cursor);
    if ((length === 0 && (next.text !== "[" || next.spaced)) || !mayBeArray(inner, cursor)) return inner;
    cursor.reach(next, count);
    cursor.position += length;
    inner =
      length === 0
        ? readSubscripts(cursor, inner)
        : { kind: "transpose", ...cursor.since(inner), inner, conjugates: next.text === "'" && !next.dotted };
  }
}

export const isQuoted = ({ text }: Token): boolean => text.length > 1 && text.startsWith('"');

/** What stands between the quotes, as it was typed. */
export const unquoted = ({ source }: Cursor, { from, to }: Token): string => source.text.slice(from + 1, to - 1);

/** `D.time`, `D["level (mm)"]`, `D[:, 2]` or `D[1:10, 2]`, with the cursor after the name. */
export function readColumn(cursor: Cursor, name: Token): Expression {
  const column = (key: Column["key"]): Column => ({ kind: "column", ...cursor.since(name), data: name.text, key });
  const [next, word] = [cursor.peek(), cursor.peek(1)];
  if (next.text === "." && (word.kind === "name" || word.kind === "keyword") && !word.spaced) {
    cursor.position += 2;
    return column(cursor.source.text.slice(word.from, word.to));
  }
  const forms = `${name.text}.time, ${name.text}["level (mm)"] or ${name.text}[:, 2]`;
  const refusal = (): Refusal =>
    new Refusal(name, `${cursor.source.quote(name)} is a table. Name a column, as in ${forms}.`);
  if (next.text !== "[" && next.text !== "(") throw refusal();
  cursor.next();
  if (cursor.peek().text === "'") throw refusal();
  const rows = isQuoted(cursor.peek()) ? null : readSubscript(cursor);
  if (rows !== null && !cursor.accept(",")) throw refusal();
  const key = isQuoted(cursor.peek()) ? unquoted(cursor, cursor.next()) : readInner(cursor);
  if (cursor.position < next.last) throw refuseStray(cursor, "the closing bracket");
  cursor.next();
  if (rows === null || (rows.kind === "slice" && rows.range === null)) return column(key);
  return { kind: "element", ...cursor.since(name), array: column(key), subscripts: [rows] };
}
