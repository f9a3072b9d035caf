/** Where the common tokens end. Each function is given the position of the first character. */
import { LINE_ENDS } from "../errors.ts";

export const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;

/** An ASCII letter or `_`. */
export const isLetter = (code: number): boolean =>
  (code >= 0x61 && code <= 0x7a) || (code >= 0x41 && code <= 0x5a) || code === 0x5f;

export const isLineEnd = (code: number): boolean =>
  (code < 0x20 || code > 0x7e) && LINE_ENDS.includes(String.fromCharCode(code));

export function isAscii(text: string): boolean {
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) > 0x7f) return false;
  return true;
}

export function endOfComment(text: string, start: number): number {
  let at = start;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if ((code < 0x20 || code > 0x7e) && isLineEnd(code)) break;
  }
  return at;
}

export function endOfName(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && (isLetter(text.charCodeAt(at)) || isDigit(text.charCodeAt(at)))) at++;
  return at;
}

function endOfDigits(text: string, start: number): number {
  let at = start;
  while (at < text.length && isDigit(text.charCodeAt(at))) at++;
  return at;
}

/** `start` where a point begins no number. */
export function endOfNumber(text: string, start: number): number {
  let at = endOfDigits(text, start);
  if (text[at] === ".") {
    const next = text[at + 1];
    // In x.^2.*y the second dot belongs to the operator.
    const isOperator = next === "." || next === "/" || next === "^" || (next === "*" && text[at + 2] !== "*");
    const end = isOperator ? at : endOfDigits(text, at + 1);
    if (at === start && end <= at + 1) return start;
    at = end;
  }
  if (text[at] !== "e" && text[at] !== "E") return at;
  const digits = text[at + 1] === "-" || text[at + 1] === "+" ? at + 2 : at + 1;
  const end = endOfDigits(text, digits);
  return end > digits ? end : at;
}

/** By a symbol's first character, those that make one symbol with it. */
const SECOND_CHARACTERS = new Map(
  Object.entries({
    "<": "=",
    ">": "=",
    "!": "=",
    "~": "=",
    ":": "=",
    "=": "=<>",
    "*": "*",
    ".": "*/^'",
    "/": "/*",
    "&": "&",
  }),
);
const LONG_SYMBOL = /\.{2,}|"[^"\r\n]*"|[\uD800-\uDBFF][\uDC00-\uDFFF]/y;

/** Text in quotes is one symbol, and so is any character that is nothing else. */
export function endOfSymbol(text: string, start: number): number {
  const first = text[start];
  if (start + 1 === text.length) return start + 1;
  if (SECOND_CHARACTERS.get(first)?.includes(text[start + 1])) return start + 2;
  if (first !== "." && first !== '"' && first <= "~") return start + 1;
  LONG_SYMBOL.lastIndex = start;
  return LONG_SYMBOL.test(text) ? LONG_SYMBOL.lastIndex : start + 1;
}

/** Whether what follows a `for` at `start` could be `all`, `any`, `each` or `every`. */
export function mayGoOnAfterFor(text: string, start: number): boolean {
  let at = start;
  while (text[at] === " " || text[at] === "\t") at++;
  return "aeAE".includes(text[at]) && isLetter(text.charCodeAt(at + 1));
}
