import { Refusal, spanning } from "../errors.ts";
import { readHexadecimal } from "../text/hexadecimal.ts";
import type { Token } from "../text/tokens.ts";
import { readSuffixes } from "./arrays.ts";
import { readListByFormula } from "./binding.ts";
import type { Cursor } from "./cursor.ts";
import { beginsOperand, isBar, readInner } from "./expression.ts";
import { checkCommas, checkSpacedEntries, refuseStray } from "./misreadings.ts";
import { readReference } from "./references.ts";
import type { Expression, List } from "./tree.ts";

/** A number, a name with what belongs to it, or something in brackets. */
export function readOperand(cursor: Cursor): Expression {
  const operand = readPrimary(cursor);
  const { text } = cursor.peek();
  return text === "'" || text === "^" || text === "[" ? readSuffixes(cursor, operand) : operand;
}

function readPrimary(cursor: Cursor): Expression {
  const token = cursor.peek();
  if (token.kind === "name") return readReference(cursor);
  if (token.kind === "number") return readNumeral(cursor, cursor.next());
  if (token.text === "(") return readGroup(cursor);
  if (token.text === "[") return readListByFormula(cursor) ?? readList(cursor);
  if (isBar(token)) return readBars(cursor);
  if (token.text === "√") return readRoot(cursor);
  throw refuseStray(cursor, "a number, a name or a bracket");
}

function checkNumeral({ source, declared }: Cursor, token: Token, value: number, isHexadecimal: boolean): void {
  const { text } = token;
  if (value === Infinity)
    throw new Refusal(token, `${source.quote(token)} is too large. Numbers go up to about 1.8e308.`);
  if (value === 0 && (isHexadecimal ? /^0x[0.]*[1-9a-f]/i : /^[0.]*[1-9]/).test(text)) {
    throw new Refusal(token, `${source.quote(token)} is too small to be told from 0. Numbers go down to about 5e-324.`);
  }
  const exponent = isHexadecimal ? -1 : Math.max(text.indexOf("e"), text.indexOf("E"));
  if (exponent > 0 && declared.has(text.slice(exponent))) {
    const [factor, name] = [text.slice(0, exponent), text.slice(exponent)];
    const readings = `${factor}*${name} for the product, or ${factor}e+${name.slice(1)} for the number`;
    throw new Refusal(token, `${source.quote(token)} is ambiguous, because ${name} is a name. Write ${readings}.`);
  }
}

function readNumeral(cursor: Cursor, token: Token): Expression {
  const { text, from, to } = token;
  const isHexadecimal = text.length > 2 && (text[1] === "x" || text[1] === "X");
  const value = isHexadecimal ? readHexadecimal(text) : Number(text);
  if (text.length > 2) checkNumeral(cursor, token, value, isHexadecimal);
  return { kind: "number", from, to, text, value };
}

function readGroup(cursor: Cursor): Expression {
  const { from } = cursor.next();
  const inner = readInner(cursor);
  cursor.expect(")", 'an operator or ")"');
  return { kind: "group", from, to: cursor.readTo(), inner };
}

/** The entries of the bracket at the cursor. With `anyCount`, no later check would notice a decimal comma. */
export function readEntries(cursor: Cursor, anyCount: boolean): Expression[] {
  const closing = cursor.next().last;
  const entries: Expression[] = [];
  const commas: number[] = [];
  while (cursor.position < closing) {
    entries.push(readInner(cursor));
    if (cursor.position === closing) break;
    commas.push(cursor.position);
    cursor.expect(",", "an operator, a comma or the closing bracket");
  }
  cursor.next();
  if (anyCount) checkCommas(cursor, commas);
  return entries;
}

export function readList(cursor: Cursor): List {
  const opening = cursor.position;
  const { from } = cursor.next();
  checkSpacedEntries(cursor, opening);
  cursor.position = opening;
  const items = readEntries(cursor, true);
  return { kind: "list", from, to: cursor.readTo(), items };
}

function readBars(cursor: Cursor): Expression {
  const opener = cursor.next();
  const inner = readInner(cursor, "bars");
  if (!cursor.accept(opener.text)) {
    const cure = `Add the closing "${opener.text}", or write abs(…). To join two conditions, write "or".`;
    throw new Refusal(opener, `This "${opener.text}" is never closed. ${cure}`);
  }
  // ||x|| is the norm, which for a number is its absolute value.
  const isDouble = inner.kind === "call" && inner.name === "abs" && inner.from === opener.to && isBar(cursor.peek(-2));
  const name = isDouble || opener.text === "‖" ? "norm" : "abs";
  return { kind: "call", ...cursor.since(opener), name, args: isDouble ? inner.args : [inner] };
}

function readRoot(cursor: Cursor): Expression {
  const sign = cursor.next();
  cursor.reach(sign, 1);
  cursor.depth++;
  const radicand = readOperand(cursor);
  cursor.depth--;
  const next = cursor.peek();
  if (radicand.kind !== "group" && (beginsOperand(next) || next.text === "^")) {
    const span = spanning(sign, next);
    throw new Refusal(span, `It is not clear where the root in ${cursor.source.quote(span)} ends. Write sqrt(…).`);
  }
  return {
    kind: "call",
    ...cursor.since(sign),
    name: "sqrt",
    args: [radicand.kind === "group" ? radicand.inner : radicand],
  };
}
