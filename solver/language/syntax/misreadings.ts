import { Refusal, spanning, type Span } from "../errors.ts";
import { findOutside, SIGNS } from "../text/lines.ts";
import type { Token } from "../text/tokens.ts";
import type { Cursor } from "./cursor.ts";
import type { Expression } from "./tree.ts";

/** What to say of a symbol that has no place in the language, or none where it stands. */
const CURES: readonly (readonly [symbol: RegExp, cure: string])[] = [
  [
    /^%$/,
    'could be a percentage, a remainder or a comment. Write 0.05 for 5%, mod(a, b) for a remainder, or "#" before a comment.',
  ],
  [/^\/[/*]$/, 'is no operator and starts no comment. Divide with "/", and start a comment with "#".'],
  [/^=<$/, 'is no relation. Write "<=".'],
  [/^=>$/, 'is no relation. Write ">=".'],
  [/^!$/, "is no operator. Write factorial(n), or != in a condition."],
  [
    /^'$/,
    "transposes an array, or differentiates a function as in s'(t). For a single number write diff(E, y) or conj(z).",
  ],
  [/^"/, "is text in quotes, which can only name a data file or its column. Write names and numbers without quotes."],
  [
    /^[{}]$/,
    "is no bracket here. Group with ( ), as in x^(2*k); subscript with [ ], as in x[1]; and count with i = 1:n.",
  ],
  [/^[\\$]$/, "looks like TeX. Write the formula plainly, as in sin(pi*y)/2 <= 1."],
  [/^\.\.+$/, "cannot stand for what is left out. Write a range as 1:n, and a sum as sum(E, i = 1:n)."],
  [/^\.$/, "belongs only inside a number. Remove it, or multiply with *."],
  [/^·$/, "could be a decimal point or a product. Write a point, as in 0.5, or *."],
  [/^;$/, "cannot separate entries or rows. Use commas, with a point for decimals: [[1, 2.5], [3, 4]]."],
  [/^:$/, "belongs only after a label of one word, or in a range such as i = 1:n or x[2:n]."],
  [/^[∑∏]$/, "needs its range spelled out: sum(E, i = 1:n) or prod(E, i = 1:n)."],
  [/^[±∓]$/, "stands for two constraints. Write both, or use abs(…)."],
  [/^°$/, "is no unit here. Angles are in radians: write 30*pi/180."],
  [/^@$/, "is no operator. Define a function with let f(y) = …, and write a matrix product as A*x."],
  [/^[²³¹⁰-⁻]$/, "is part of a power of a power. Add brackets, as in (x^2)^3 or e^(-x^2)."],
  [/^[₀-₎]$/, "is a subscript that is not part of a name. Write x[i + 1] for an entry of an array."],
  [/^[¼-¾⅐-⅞]$/, "could be added to the number before it or multiplied by it. Write a decimal, such as 1.5."],
  [/^[\uFFFD?‰ˆ]$/, "may be a character that was damaged when the file was saved. Type it again, and save as UTF-8."],
];

/** Whether the token at `position` is a comma with digits close on both sides, as in 0,5. */
export function isTightComma(tokens: readonly Token[], position: number): boolean {
  if (position >= tokens.length || tokens[position].text !== "," || tokens[position].spaced) return false;
  const before = tokens[position - 1];
  const after = tokens[position + 1];
  if (before?.kind !== "number" || after?.kind !== "number") return false;
  return !after.spaced && /^\d+$/.test(before.text) && /^\d+(e|$)/i.test(after.text);
}

function refuseDecimalComma({ tokens, source }: Cursor, position: number): Refusal {
  const [before, after] = [tokens[position - 1], tokens[position + 1]];
  const [whole, rest] = [source.excerpt(before), source.excerpt(after)];
  const thousands = rest.length === 3 && whole !== "0" ? `, ${whole}${rest} for a whole number` : "";
  const span = spanning(before, after);
  const cure = `Write ${whole}.${rest} for a decimal${thousands}, or put a space after a comma that separates two entries.`;
  return new Refusal(span, `${source.quote(span)} looks like a number with a decimal comma. ${cure}`);
}

/** Where the entries of a bracket are too many, a decimal comma is the likeliest cause. */
export function refuseCount(cursor: Cursor, opening: number, span: Span, message: string): Refusal {
  const { tokens } = cursor;
  for (let position = opening + 1; position < tokens[opening].last; position = tokens[position].last + 1) {
    if (isTightComma(tokens, position)) return refuseDecimalComma(cursor, position);
  }
  return new Refusal(span, message);
}

/** Refuses [0,5, 1,5] and [1,000], but lets [0,1] and [1,2,3, 4,5,6] pass. */
export function checkCommas(cursor: Cursor, commas: readonly number[]): void {
  const { tokens } = cursor;
  const tight = commas.filter((position) => isTightComma(tokens, position));
  if (tight.length === 0) return;
  const padded = tight.find((position) => /^0\d/.test(tokens[position + 1].text));
  if (padded !== undefined) throw refuseDecimalComma(cursor, padded);
  const isRun = tight.some((position, i) => tight[i + 1] === position + 2);
  const spaced = commas.filter((position) => tokens[position + 1].spaced).length;
  if (!isRun && spaced > 0 && spaced + tight.length === commas.length) throw refuseDecimalComma(cursor, tight[0]);
}

/** In MATLAB, [a b] and [1 -2] have two entries. */
export function checkSpacedEntries(cursor: Cursor, opening: number): void {
  const { tokens, source } = cursor;
  const closing = tokens[opening].last;
  if (cursor.find(",", closing) < closing) return;
  for (let at = tokens[opening + 1].last + 1; at < closing; at = tokens[at].last + 1) {
    const [before, token, after] = [tokens[at - 1], tokens[at], tokens[at + 1]];
    const endsEntry = before.kind !== "symbol" || before.text === ")" || before.text === "]";
    const isSign = (token.text === "-" || token.text === "+") && !after.spaced;
    if (token.spaced && endsEntry && (token.kind !== "symbol" || token.text === "(" || token.text === "[" || isSign)) {
      const list = source.quote(spanning(tokens[opening], tokens[closing]));
      throw new Refusal(token, `The entries of ${list} need commas between them, as in [1, 2, 3] or [[1, 2], [3, 4]].`);
    }
  }
}

/** The refusal of the token at the cursor, in whose place `wanted` should stand. */
export function refuseStray(cursor: Cursor, wanted: string): Refusal {
  const { source, tokens, position } = cursor;
  const [previous, token] = [cursor.peek(-1), cursor.peek()];
  if (token.kind === "end")
    return new Refusal(previous, `The statement ends after ${source.quote(previous)}, where ${wanted} must follow.`);
  if (isTightComma(tokens, position)) return refuseDecimalComma(cursor, position);
  if (token.text === "%{")
    return new Refusal(token, 'A comment that begins with "%{" is never closed. Add a line with "%}".');
  const cure = token.kind === "symbol" ? CURES.find(([symbol]) => symbol.test(token.text)) : undefined;
  if (cure !== undefined) return new Refusal(token, `${source.quote(token)} ${cure[1]}`);
  if (token.kind === "symbol" && /[^!-~]/.test(token.text)) {
    const code = (token.text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
    return new Refusal(
      token,
      `The character ${source.quote(token)} (U+${code}) is not part of the language. Remove it, or type its plain form.`,
    );
  }
  const place = previous.kind === "end" ? "" : ` after ${source.quote(previous)}`;
  const found = token.kind === "keyword" && /^\w/.test(source.excerpt(token)) ? "the reserved word " : "";
  return new Refusal(token, `Expected ${wanted}${place}, but found ${found}${source.quote(token)}.`);
}

/** Refuses `2 3`, `1 000`, `x 2` and `(a + b)2`: an operator or a raised exponent may have been lost. */
export function refuseTrailingNumber(cursor: Cursor, left: Expression): Refusal {
  const { source } = cursor;
  const span = spanning(left, cursor.peek());
  const [first, second] = [source.excerpt(left), source.excerpt(cursor.peek())];
  const cure =
    left.kind === "number"
      ? "Write one number with no spaces and at most one point, as in 1000.5, or put an operator or a comma between two."
      : `Write ${first}*${second} for a product, or ${first}^${second} for a power.`;
  return new Refusal(span, `${source.quote(span)} has no operator before its last number. ${cure}`);
}

/** Refuses `1/2x` and `x^2y`. `inner` is the divisor or exponent, and `right` the factor after it. */
export function refuseLooseFactor(cursor: Cursor, left: Span, operator: "/" | "^", inner: Span, right: Span): Refusal {
  const { source } = cursor;
  const [a, b, c] = [left, inner, right].map((span) => source.excerpt(span));
  const span = spanning(left, right);
  const readings = `(${a}${operator}${b})*${c} or ${a}${operator}(${b}*${c})`;
  return new Refusal(span, `${source.quote(span)} is ambiguous. Add brackets: write ${readings}.`);
}

function refuseNumbering({ source }: Cursor, span: Span): Refusal {
  const cure = 'Remove it, or make it a label such as "eq2:". If it is a factor, write "*" beside it.';
  return new Refusal(span, `${source.quote(span)} could be an equation number or a factor. ${cure}`);
}

function isBracketedNumber(cursor: Cursor): boolean {
  return cursor.peek().text === "(" && cursor.peek(1).kind === "number" && cursor.peek(2).text === ")";
}

/** Refuses a constraint that begins as `(2) a <= b` or `2. a <= b` does. */
export function checkNumbering(cursor: Cursor): void {
  const first = cursor.peek();
  if (first.kind === "name") return;
  const length = isBracketedNumber(cursor) ? 3 : first.kind === "number" && first.text.endsWith(".") ? 1 : 0;
  const next = cursor.peek(length);
  if (length === 0 || !next.spaced) return;
  const isSign = next.text === "-" && !cursor.peek(length + 1).spaced;
  if (next.kind === "name" || next.text === "(" || next.text === "|" || isSign) {
    throw refuseNumbering(cursor, spanning(first, cursor.peek(length - 1)));
  }
}

/** Refuses the factor at the cursor where it is rather an equation number, or the exponent of `1e − 6` as typeset. */
export function checkFactor(cursor: Cursor, left: Expression): void {
  const next = cursor.peek();
  if (next.spaced && isBracketedNumber(cursor) && (cursor.peek(3).kind === "end" || cursor.peek(3).startsLine)) {
    throw refuseNumbering(cursor, spanning(next, cursor.peek(2)));
  }
  if (left.kind !== "number" || next.text.toLowerCase() !== "e") return;
  const [sign, digits] = [cursor.peek(1), cursor.peek(2)];
  const isUsersName = cursor.declared.has(next.text) || cursor.locals.get(next.text) !== undefined;
  if (!SIGNS.has(sign.text) || !/^\d+$/.test(digits.text) || (isUsersName && left.value !== 1)) return;
  const span = spanning(left, digits);
  const [number, factor] = [cursor.source.excerpt(digits), cursor.source.excerpt(left)];
  const cure = `Write ${factor}e${sign.text}${number} for one number, or ${factor}*e ${sign.text} ${number}.`;
  throw new Refusal(span, `${cursor.source.quote(span)} is ambiguous. ${cure}`);
}

/** Refuses the inner `max` of `minimize max |e(y)|`, `max_y e(y)` or `max(e(y), y in [0, 1])`, at the cursor. */
export function checkInnerExtreme(cursor: Cursor, sense: string): void {
  const word = cursor.peek();
  const stem = word.text.length === 3 || word.text[3] === "_" ? word.text.slice(0, 3).toLowerCase() : "";
  const isExtreme = sense === "minimize" ? stem === "max" || stem === "sup" : stem === "min";
  if (!isExtreme || cursor.knows(word.text)) return;
  const next = cursor.peek(1);
  if (next.text === "(" && word.text.length === 3) {
    const inside = { start: cursor.position + 2, end: next.last };
    if (findOutside(cursor.tokens, inside, (text) => text === "in" || text === "for") === next.last) return;
  }
  throw new Refusal(
    word,
    `${cursor.source.quote(word)} over an index is called "worst" here. Write "${sense} worst E for y in [0, 1]".`,
  );
}
