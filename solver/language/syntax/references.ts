import { CONSTANTS, FUNCTIONS, OUTRANKING } from "../builtins.ts";
import { counted, FOLLOW_UP, Refusal, spanning } from "../errors.ts";
import type { Token } from "../text/tokens.ts";
import { readColumn, readSubscripts } from "./arrays.ts";
import { readIntegral, readSeries } from "./binding.ts";
import type { Cursor } from "./cursor.ts";
import { beginsOperand } from "./expression.ts";
import { refuseCount } from "./misreadings.ts";
import type { Declared } from "./names.ts";
import { readEntries } from "./operands.ts";
import type { Expression, Global, Local } from "./tree.ts";
import { describeUnknown } from "./unknown.ts";

interface Signature {
  readonly usage: string;
  readonly fewest: number;
  readonly most: number;
}

/** A name, with its subscripts or arguments. What a bracket after it means depends on how it was declared. */
export function readReference(cursor: Cursor): Expression {
  const token = cursor.next();
  const { text: name, from, to } = token;
  const local = cursor.locals.get(name);
  const declared = local === undefined ? cursor.declared.get(name) : undefined;
  const form = local === undefined ? declared?.form : local.isArray ? "array" : "scalar";
  const lower = form === undefined ? name.toLowerCase() : name;
  const next = cursor.peek();
  if (declared?.form === "function") return readUse(cursor, token, declared);
  if (form === "data") return readColumn(cursor, token);
  if (next.text === "(" && (form === undefined ? FUNCTIONS.has(lower) : form !== "array" && OUTRANKING.has(name)))
    return readCall(cursor, token, lower);
  if (form === "array" || form === "scalar") {
    const target: Local | Global = local
      ? { kind: "local", from, to, name, slot: local.slot }
      : { kind: "global", from, to, name };
    if (next.text !== "(" && next.text !== "[") return target;
    return form === "scalar" ? checkedScalar(cursor, target) : readSubscripts(cursor, target);
  }
  return readUndeclared(cursor, token, form);
}

/** A constant of the language, the imaginary unit, or a mistake. */
function readUndeclared(cursor: Cursor, token: Token, form: Declared["form"] | undefined): Expression {
  const { text: name, from, to } = token;
  const lower = name.toLowerCase();
  const text = lower === "infinity" ? "inf" : name === "E" ? name : lower;
  const constant = form === undefined ? CONSTANTS.get(text) : undefined;
  if (constant !== undefined) return { kind: "constant", from, to, text, value: constant.value };
  if (form === undefined && (name === "i" || name === "j") && cursor.peek().text !== "[")
    return { kind: "imaginary", from, to, text: name };
  if (form === undefined && FUNCTIONS.has(lower) && (OUTRANKING.has(lower) || beginsOperand(cursor.peek())))
    throw refuseBareFunction(cursor, token, FUNCTIONS.get(lower)?.usage);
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

/** `opening` is the position of the bracket that holds `args`. */
function refuseArguments(
  cursor: Cursor,
  token: Token,
  opening: number,
  args: readonly Expression[],
  { usage, fewest, most }: Signature,
): Refusal {
  const span = cursor.since(token);
  const allowed =
    most === Infinity
      ? `at least ${counted(fewest, "argument")}`
      : `${most > fewest ? `${fewest} or ` : ""}${counted(most, "argument")}`;
  const takes = `${usage} takes ${allowed}`;
  const cure = usage.startsWith("norm(") ? " Write norm([a, b]) for several numbers." : "";
  const message = `${takes}, but ${cursor.source.quote(span)} has ${args.length}.${cure}`;
  return args.length > most && cure === "" ? refuseCount(cursor, opening, span, message) : new Refusal(span, message);
}

function signatureOf({ name, args }: Declared): Signature {
  return { usage: `${name}(${args.slice(0, 10).join(", ")})`, fewest: args.length, most: args.length };
}

function readUse(cursor: Cursor, token: Token, declared: Declared): Expression {
  const { name, args, nesting } = declared;
  let primes = 0;
  while (cursor.accept("'")) primes++;
  if (primes > 0 && args.length > 1) {
    const { usage } = signatureOf(declared);
    throw new Refusal(
      cursor.since(token),
      `${usage} has several arguments, so a prime does not say which is meant. Write diff(${usage}, ${args[0]}).`,
    );
  }
  if (cursor.peek().text !== "(") throw refuseBareFunction(cursor, token, signatureOf(declared).usage);
  cursor.reach(token, nesting + primes + 1);
  const opening = cursor.position;
  const given = readEntries(cursor, false);
  if (given.length !== args.length) throw refuseArguments(cursor, token, opening, given, signatureOf(declared));
  return { kind: "use", from: token.from, to: cursor.readTo(), name, args: given, primes };
}

function readCall(cursor: Cursor, token: Token, name: string): Expression {
  if (name === "sum" || name === "prod") return readSeries(cursor, token, name);
  if (name === "integral") return readIntegral(cursor, token);
  const signature = FUNCTIONS.get(name) ?? { usage: name, fewest: 1, most: 1 };
  const opening = cursor.position;
  const args = readEntries(cursor, signature.most === Infinity);
  if (args.length < signature.fewest || args.length > signature.most)
    throw refuseArguments(cursor, token, opening, args, signature);
  return { kind: "call", from: token.from, to: cursor.readTo(), name, args };
}
