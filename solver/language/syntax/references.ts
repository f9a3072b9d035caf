import { CONSTANTS, FUNCTIONS } from "../builtins.ts";
import { counted, FOLLOW_UP, Refusal, spanning } from "../errors.ts";
import type { Token } from "../text/tokens.ts";
import type { Cursor } from "./cursor.ts";
import { beginsOperand, readInner } from "./expression.ts";
import { refuseCount, refuseStray } from "./misreadings.ts";
import type { Declared } from "./names.ts";
import { readEntries } from "./operands.ts";
import { readCounter } from "./ranges.ts";
import type { Counter, Expression, Global, Local } from "./tree.ts";
import { describeUnknown } from "./unknown.ts";

/** A name, with its subscripts or arguments. What a bracket after it means depends on how it was declared. */
export function readReference(cursor: Cursor): Expression {
  const token = cursor.next();
  const { text: name, from, to } = token;
  const local = cursor.locals.get(name);
  const declared = local === undefined ? cursor.declared.get(name) : undefined;
  const form = local === undefined ? declared?.form : local.isArray ? "array" : "scalar";
  const lower = name.toLowerCase();
  if (declared?.form === "function") return readUse(cursor, token, declared);
  if (cursor.peek().text === "(" && form !== "array" && FUNCTIONS.has(form === undefined ? lower : name)) {
    return readCall(cursor, token, lower);
  }
  if (form === "array" || form === "scalar") {
    const target: Local | Global = local
      ? { kind: "local", from, to, name, slot: local.slot }
      : { kind: "global", from, to, name };
    return form === "array" ? readSubscripts(cursor, target) : checkedScalar(cursor, target);
  }
  const text = lower === "infinity" ? "inf" : name === "E" ? name : lower;
  const constant = form === undefined ? CONSTANTS.get(text) : undefined;
  if (constant !== undefined) return { kind: "constant", from, to, text, value: constant.value };
  if (form === undefined && FUNCTIONS.has(lower)) throw refuseBareFunction(cursor, token, FUNCTIONS.get(lower)?.usage);
  return skipUnknown(cursor, token);
}

function skipUnknown(cursor: Cursor, token: Token): Expression {
  const { source, unresolved } = cursor;
  if (source.stopped) throw FOLLOW_UP;
  if (cursor.peek().text === "." && cursor.peek(1).kind === "name" && !cursor.peek(1).spaced) {
    const span = spanning(token, cursor.peek(1));
    throw new Refusal(
      span,
      `${source.quote(span)} has a prefix, which names do not take. Write ${source.quote(cursor.peek(1))} alone.`,
    );
  }
  if (!unresolved.includes(token.text)) {
    const isFollowUp = cursor.declared.get(token.text)?.form === "faulty";
    if (!isFollowUp) source.report(token, describeUnknown(cursor, token));
    if (!isFollowUp || unresolved.length === 0) unresolved.push(token.text);
  }
  while (cursor.peek().text === "(" || cursor.peek().text === "[") cursor.position = cursor.peek().last + 1;
  return { kind: "global", ...cursor.since(token), name: token.text };
}

/** `a(1 + y)` is a product, but `a(1)` and `a[1]` are meant for an array. */
function checkedScalar(cursor: Cursor, scalar: Local | Global): Expression {
  const next = cursor.peek();
  const isNumbered =
    next.text === "(" && !next.spaced && next.last === cursor.position + 2 && /^\d+$/.test(cursor.peek(1).text);
  if (next.text !== "[" && !isNumbered) return scalar;
  const span = spanning(scalar, cursor.tokens[next.last]);
  const name = cursor.source.excerpt(scalar);
  const cure = `Declare it with a range, as in ${name}[1:n], or write ${name}*(…) for a product.`;
  throw new Refusal(span, `${cursor.source.quote(span)} has a subscript, but ${name} is a single number. ${cure}`);
}

function readSubscripts(cursor: Cursor, array: Local | Global): Expression {
  if (cursor.peek().text !== "(" && cursor.peek().text !== "[") return array;
  let subscripts = readEntries(cursor, false);
  while (cursor.peek().text === "[" && subscripts.length < 100)
    subscripts = subscripts.concat(readEntries(cursor, false));
  return { kind: "element", from: array.from, to: cursor.peek(-1).to, array, subscripts };
}

function refuseBareFunction(cursor: Cursor, token: Token, usage = ""): Refusal {
  const { source } = cursor;
  const next = cursor.peek();
  const name = source.excerpt(token);
  if (next.text === "^") {
    const inverse = FUNCTIONS.has(`a${name}`) ? `, and the inverse is a${name}(y)` : "";
    return new Refusal(token, `A power of "${name}" goes after its brackets, as in ${name}(y)^2${inverse}.`);
  }
  const isSimple = beginsOperand(next) && !usage.includes(",");
  const span = isSimple ? spanning(token, next) : token;
  const example = isSimple ? `${name}(${source.excerpt(next)})` : usage;
  return new Refusal(
    span,
    `${source.quote(span)} needs round brackets around the function's argument. Write ${example}.`,
  );
}

function readArguments(cursor: Cursor, token: Token, usage: string, fewest: number, most: number): Expression[] {
  const opening = cursor.position;
  const args = readEntries(cursor, most === Infinity);
  if (args.length >= fewest && args.length <= most) return args;
  const span = cursor.since(token);
  const takes = `${usage} takes ${most > fewest ? "at least " : ""}${counted(fewest, "argument")}`;
  const cure = usage.startsWith("norm(") ? " It is always Euclidean; write norm([a, b]) for several numbers." : "";
  const message = `${takes}, but ${cursor.source.quote(span)} has ${args.length}.${cure}`;
  throw args.length > most && cure === "" ? refuseCount(cursor, opening, span, message) : new Refusal(span, message);
}

function readUse(cursor: Cursor, token: Token, { name, args, nesting }: Declared): Expression {
  const usage = `${name}(${args.slice(0, 10).join(", ")})`;
  if (cursor.peek().text !== "(") throw refuseBareFunction(cursor, token, usage);
  cursor.reach(token, nesting + 1);
  const given = readArguments(cursor, token, usage, args.length, args.length);
  return { kind: "use", from: token.from, to: cursor.peek(-1).to, name, args: given };
}

function readCall(cursor: Cursor, token: Token, name: string): Expression {
  if (name === "sum" || name === "prod") return readSeries(cursor, token, name);
  const { usage = name, fewest = 1, most = 1 } = FUNCTIONS.get(name) ?? {};
  const args = readArguments(cursor, token, usage, fewest, most);
  return { kind: "call", from: token.from, to: cursor.peek(-1).to, name, args };
}

/** The counters are read first, because the body uses them. */
function readSeries(cursor: Cursor, token: Token, name: "sum" | "prod"): Expression {
  const closing = cursor.next().last;
  const bodyStart = cursor.position;
  const pythonic = cursor.find("for", closing);
  if (pythonic < closing)
    throw new Refusal(cursor.tokens[pythonic], `${name} takes its counter after a comma: ${name}(E, i = 1:n).`);
  const bodyEnd = cursor.find(",", closing);
  const outer = { locals: cursor.locals.count, depth: cursor.depth };
  const counters: Counter[] = [];
  cursor.position = bodyEnd;
  while (cursor.peek().text === ",") {
    const isCounter = cursor.peek(1).kind !== "number" && ["=", "in"].includes(cursor.peek(2).text);
    if (!isCounter) throw refuseStray(cursor, `a counter, as in ${name}(E, i = 1:n),`);
    cursor.next();
    cursor.depth++;
    counters.push(readCounter(cursor, outer.locals));
  }
  if (cursor.position < closing) throw refuseStray(cursor, 'a comma or ")"');
  cursor.position = bodyStart;
  cursor.depth = outer.depth + Math.max(0, counters.length - 1);
  const body = readInner(cursor);
  if (cursor.position < bodyEnd) throw refuseStray(cursor, "an operator or a comma");
  cursor.locals.release(outer.locals);
  cursor.depth = outer.depth;
  cursor.position = closing + 1;
  const { from, to } = cursor.since(token);
  return counters.length > 0
    ? { kind: "series", from, to, name, body, counters }
    : { kind: "call", from, to, name, args: [body] };
}
