/** Where the common tokens end. Each function is given the position of the first character. */
import { LINE_ENDS } from "../errors.ts";

/** Classes of characters. Those below `COMMENT` begin a token. */
export const LETTER = 0;
export const DIGIT = 1;
/** A symbol that begins no longer one. */
export const LONE = 2;
export const OTHER = 3;
export const COMMENT = 4;
export const PERCENT = 5;
export const LINE_END = 6;
export const SPACE = 7;

const END_OF_FILE_MARK = "\x1a";

function classOf(character: string): number {
  if ((character >= "a" && character <= "z") || (character >= "A" && character <= "Z") || character === "_")
    return LETTER;
  if (character >= "0" && character <= "9") return DIGIT;
  if ("()[],+-^".includes(character)) return LONE;
  if (character === " " || character === "\t" || character === END_OF_FILE_MARK) return SPACE;
  return character === "#" ? COMMENT : character === "%" ? PERCENT : LINE_ENDS.includes(character) ? LINE_END : OTHER;
}

/** By ASCII code. */
export const CLASSES: readonly number[] = Array.from({ length: 0x80 }, (_, code) => classOf(String.fromCharCode(code)));

const REST_OF_LINE = new RegExp(`[^${LINE_ENDS}]*`, "y");

export function endOfComment(text: string, start: number): number {
  REST_OF_LINE.lastIndex = start;
  REST_OF_LINE.test(text);
  return REST_OF_LINE.lastIndex;
}

/** In a text that is all ASCII. */
export function endOfName(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && CLASSES[text.charCodeAt(at)] <= DIGIT) at++;
  return at;
}

function endOfDigits(text: string, start: number): number {
  let at = start;
  while (at < text.length && CLASSES[text.charCodeAt(at)] === DIGIT) at++;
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
  return "aeAE".includes(text[at]) && CLASSES[text.charCodeAt(at + 1)] === LETTER;
}
