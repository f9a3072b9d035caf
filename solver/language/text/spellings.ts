/** How each token may be written. A pattern is slow to compile and to call, so the common forms have none. */
import { KEYWORDS } from "../builtins.ts";
import { LINE_ENDS } from "../errors.ts";
import { DIGIT, endOfName, endOfNumber, endOfSymbol, LETTER, mayGoOnAfterFor } from "./characters.ts";
import type { Token } from "./tokens.ts";

export const SUBJECT_TO = "s.t.";

const spellings = (table: Record<string, string>): [string, string][] => Object.entries(table);
const KEYWORD_SPELLINGS = new Map([
  ...KEYWORDS.map((keyword) => [keyword, keyword] as const),
  ...spellings({ minimise: "minimize", maximise: "maximize" }),
  ...spellings({ "∀": "for", "∈": "in", "∪": "or", "∨": "or", "∧": "and", "&": "and", "&&": "and" }),
]);
const SYMBOL_SPELLINGS = new Map(
  spellings({ "**": "^", ".^": "^", ".*": "*", "./": "/", ".'": "'", "~=": "!=", ":=": "=" }),
);
const NAME_SPELLINGS = new Map(spellings({ π: "pi", "∞": "inf" }));

const HEXADECIMAL = /0x(?:[\da-f]+\.?[\da-f]*|\.[\da-f]+)p[-+]?\d+/iy;
// π stands apart from the letters around it, as in sin(πy).
const NAME = /π(?![\d_])|π?(?:(?!π)[\p{L}\p{M}\d_])+|∞/uy;
const SUBJECTION = /s\. ?t\b\.?|subject[ \t]+to\b|such[ \t]+that\b/iy;
const QUANTIFIER = /for[ \t]*(?:all|each|every|any)[ \t]+(?!in\b)(?=[^\s=∈[,])(?=[^<>#%\r\n]{0,80}?(?:\bin\b|[∈=]))/iy;
/** Keywords of more than one word, by the word that they begin with. */
const PHRASES = new Map([
  ...["s", "subject", "such"].map((word) => [word, { pattern: SUBJECTION, keyword: SUBJECT_TO as string }] as const),
  ...["for", "forall", "foreach"].map((word) => [word, { pattern: QUANTIFIER, keyword: "for" as string }] as const),
]);
const CONTINUATION = new RegExp(`(?:\\.{3}|\\\\)[ \\t]*(?:[#%][^${LINE_ENDS}]*)?(?=[${LINE_ENDS}])`, "y");
const BLOCK_COMMENT_EDGE = /%([{}])[ \t]*$/my;
const PERCENTAGE = /%[ \t]*(?:$|[-+*/)\],;<>=])/my;
const DIVISOR = String.raw`(\d+|[A-Za-z_]\w*)|\((\w+) ?[-+*] ?\w+\)`;
const AFTER_DIVISOR = String.raw`[ \t]*(?:$|[;#)\]<>=*/]|[-+][ \t]*[\d(])|[ \t]+[-+][ \t]`;
const MODULUS = new RegExp(`%[ \\t]*(?:${DIVISOR})(?:${AFTER_DIVISOR})`, "my");

/** Reads one token at a time, and keeps it until the next. */
export class Speller {
  kind: Token["kind"] | "continuation" = "end";
  text = "";
  end = 0;
  readonly #plain: string;
  readonly #isBeyondAscii: boolean;
  readonly #earlier: readonly Token[];
  /** The names among the first `count` tokens, as far as `%` and `0x` have asked for them. */
  #names: { count: number; readonly all: Set<string>; readonly parameters: Set<string> } | undefined;

  constructor(plain: string, isBeyondAscii: boolean, earlier: readonly Token[]) {
    this.#plain = plain;
    this.#isBeyondAscii = isBeyondAscii;
    this.#earlier = earlier;
  }

  /** `sort` is the class of the character at `at`. */
  read(at: number, sort: number): void {
    const plain = this.#plain;
    if (sort === LETTER && !this.#isBeyondAscii) return this.#word(plain.slice(at, endOfName(plain, at)), at);
    const character = plain[at];
    if (sort === DIGIT || character === ".") {
      const mayBeHexadecimal = character === "0" && (plain[at + 1] === "x" || plain[at + 1] === "X");
      const number = (mayBeHexadecimal && this.#hexadecimal(at)) || plain.slice(at, endOfNumber(plain, at));
      if (number !== "") return this.#found("number", number, at + number.length);
    } else if (this.#isBeyondAscii && character >= "A") {
      const name = this.#match(NAME, at);
      if (name !== "") return this.#word(name, at);
    }
    if (character === "\\" || (character === "." && plain[at + 1] === ".")) {
      const { length } = this.#match(CONTINUATION, at);
      if (length > 0) return this.#found("continuation", "", at + length);
    }
    const end = endOfSymbol(plain, at);
    if (end === at + 1 && character <= "~" && character !== "&") return this.#found("symbol", character, end);
    const symbol = plain.slice(at, end);
    const keyword = KEYWORD_SPELLINGS.get(symbol);
    this.#found(keyword ? "keyword" : "symbol", keyword ?? SYMBOL_SPELLINGS.get(symbol) ?? symbol, end);
  }

  /** `{` or `}`, where the `%` at `at` opens or closes a block of comments. */
  blockCommentEdge(at: number): string | undefined {
    return this.#match(BLOCK_COMMENT_EDGE, at)[1];
  }

  /** `5%` and `n % 2` must not lose their ends as comments. */
  couldBeArithmetic(at: number, isSpaced: boolean): boolean {
    const previous = this.#earlier.at(-1);
    if (previous === undefined) return false;
    if (previous.kind === "number" && !isSpaced && this.#match(PERCENTAGE, at) !== "") return true;
    if (previous.kind !== "number" && previous.kind !== "name" && previous.text !== ")") return false;
    MODULUS.lastIndex = at;
    const divisor = MODULUS.exec(this.#plain)?.slice(1).join("");
    if (divisor === undefined) return false;
    // `param n = 4 % n` only repeats the name.
    return /^\d/.test(divisor) || (previous.kind !== "number" && this.#namesSoFar().parameters.has(divisor));
  }

  #found(kind: Speller["kind"], text: string, end: number): void {
    this.kind = kind;
    this.text = text;
    this.end = end;
  }

  #match(pattern: RegExp, at: number): string {
    pattern.lastIndex = at;
    return pattern.test(this.#plain) ? this.#plain.slice(at, pattern.lastIndex) : "";
  }

  #namesSoFar(): Record<"all" | "parameters", ReadonlySet<string>> {
    const tokens = this.#earlier;
    const names = (this.#names ??= { count: 0, all: new Set(), parameters: new Set() });
    for (; names.count < tokens.length; names.count++) {
      const { kind, text } = tokens[names.count];
      if (kind === "name") names.all.add(text);
      if (kind === "name" && tokens[names.count - 1]?.text === "param") names.parameters.add(text);
    }
    return names;
  }

  /** With a name such as x1p, 0x1p-3 is a product. */
  #hexadecimal(at: number): string {
    const number = this.#match(HEXADECIMAL, at);
    return this.#namesSoFar().all.has(number.slice(1).split(/\W/)[0]) ? "" : number;
  }

  #word(typed: string, at: number): void {
    const end = at + typed.length;
    if (typed.length > 1 || this.#plain[end] === ".") {
      const lower = typed.toLowerCase();
      const phrase = lower === "for" && !mayGoOnAfterFor(this.#plain, end) ? undefined : PHRASES.get(lower);
      const length = phrase === undefined ? 0 : this.#match(phrase.pattern, at).trimEnd().length;
      if (phrase !== undefined && length > 0) return this.#found("keyword", phrase.keyword, at + length);
      const keyword = KEYWORD_SPELLINGS.get(lower);
      if (keyword !== undefined) return this.#found("keyword", keyword, end);
    }
    this.#found("name", this.#isBeyondAscii ? (NAME_SPELLINGS.get(typed) ?? typed.normalize("NFC")) : typed, end);
  }
}
