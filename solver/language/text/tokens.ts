import { KEYWORDS } from "../builtins.ts";
import { LimitRefusal, LINE_ENDS, type Span } from "../errors.ts";
import { grouped, LIMITS, TOO_DEEP } from "../limits.ts";
import { fold } from "./fold.ts";

export interface Token extends Span {
  readonly kind: "number" | "name" | "keyword" | "symbol" | "end";
  /** The plain spelling: `<=` for `≤`, `minimize` for `Minimise`. */
  readonly text: string;
  readonly line: number;
  readonly startsLine: boolean;
  /** Whether white space comes before it. */
  readonly spaced: boolean;
  /** Whether it was written with a dot before it, as in `.*`. */
  readonly dotted: boolean;
  /** For an opening bracket, the position of the token that closes it; otherwise the token's own position. */
  last: number;
}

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

// In x.^2.*y the second dot belongs to the operator.
const NUMBER = /(?:\d+(?:\.(?![./^]|\*(?!\*))\d*)?|\.\d+)(?:[eE][-+]?\d+)?/y;
const HEXADECIMAL = /0x(?:[\da-f]+\.?[\da-f]*|\.[\da-f]+)p[-+]?\d+/iy;
const ASCII_NAME = /[A-Za-z_]\w*/y;
// π stands apart from the letters around it, as in sin(πy).
const NAME = /π(?![\d_])|π?(?:(?!π)[\p{L}\p{M}\d_])+|∞/uy;
const SYMBOL = /[<>=!~:]=|=[<>]|\*\*|\.[*/^']|\/[/*]|&&|\.{2,}|"[^"\r\n]*"|[\uD800-\uDBFF][\uDC00-\uDFFF]|[^]/y;
const SUBJECTION = /s\. ?t\b\.?|subject[ \t]+to\b|such[ \t]+that\b/iy;
const QUANTIFIER = /for[ \t]*(?:all|each|every|any)[ \t]+(?!in\b)(?=[^\s=∈[,])(?=[^<>#%\r\n]{0,80}?(?:\bin\b|[∈=]))/iy;
/** Keywords of more than one word, by the word that they begin with. */
const PHRASES = new Map([
  ...["s", "subject", "such"].map((word) => [word, { pattern: SUBJECTION, keyword: SUBJECT_TO as string }] as const),
  ...["for", "forall", "foreach"].map((word) => [word, { pattern: QUANTIFIER, keyword: "for" as string }] as const),
]);
const REST_OF_LINE = new RegExp(`[^${LINE_ENDS}]*`, "y");
const CONTINUATION = new RegExp(`(?:\\.{3}|\\\\)[ \\t]*(?:[#%][^${LINE_ENDS}]*)?(?=[${LINE_ENDS}])`, "y");
const BLOCK_COMMENT_EDGE = /%([{}])[ \t]*$/my;
const PERCENTAGE = /%[ \t]*(?:$|[-+*/)\],;<>=])/my;
const DIVISOR = String.raw`(\d+|[A-Za-z_]\w*)|\((\w+) ?[-+*] ?\w+\)`;
const AFTER_DIVISOR = String.raw`[ \t]*(?:$|[;#)\]<>=*/]|[-+][ \t]*[\d(])|[ \t]+[-+][ \t]`;
const MODULUS = new RegExp(`%[ \\t]*(?:${DIVISOR})(?:${AFTER_DIVISOR})`, "my");
/** Symbols that begin no longer one. */
const LONE_SYMBOLS = "()[],+-^";
const OPENERS = "([-|√";
const END_OF_FILE_MARK = "\x1a";

class Scanner {
  readonly tokens: Token[] = [];
  readonly #plain: string;
  readonly #origins: readonly number[] | null;
  readonly #parameters = new Set<string>();
  /** With a name such as x1p, 0x1p-3 is a product. */
  readonly #namesInX = new Set<string>();
  #at = 0;
  #line = 1;
  #startsLine = true;
  #continued = false;
  #spaced = true;
  #openComments = 0;
  #openers = 0;
  #previous = "";

  constructor(text: string) {
    ({ plain: this.#plain, origins: this.#origins } = fold(text));
  }

  /** Most texts are read before the compiler has warmed up, so the common characters take the fewest steps. */
  scan(): Token[] {
    const plain = this.#plain;
    while (this.#at < plain.length) {
      const character = plain[this.#at];
      if (character === " ") {
        this.#at++;
        this.#spaced = true;
      } else if (this.#openComments === 0 && LONE_SYMBOLS.includes(character)) this.#add("symbol", character, 1);
      else this.#other(character);
    }
    if (this.#openComments > 0) this.#add("symbol", "%{", 0);
    return this.tokens;
  }

  #other(character: string): void {
    if (character === "\t" || character === END_OF_FILE_MARK) this.#skip(1);
    else if (LINE_ENDS.includes(character)) this.#endLine();
    else if (character === "%") this.#percent();
    else if (character === "#" || this.#openComments > 0) this.#skip(this.#match(REST_OF_LINE).length);
    else this.#token(character);
  }

  #match(pattern: RegExp): string {
    pattern.lastIndex = this.#at;
    return pattern.test(this.#plain) ? this.#plain.slice(this.#at, pattern.lastIndex) : "";
  }

  #skip(length: number): void {
    this.#at += length;
    this.#spaced = true;
  }

  #endLine(): void {
    this.#skip(this.#plain.startsWith("\r\n", this.#at) ? 2 : 1);
    this.#line++;
    this.#startsLine ||= !this.#continued;
    this.#continued = false;
  }

  #percent(): void {
    const edge = this.#startsLine ? this.#match(BLOCK_COMMENT_EDGE)[1] : undefined;
    if (edge === "{") this.#openComments++;
    else if (edge === "}" && this.#openComments > 0) this.#openComments--;
    else if (this.#couldBeArithmetic()) this.#add("symbol", "%", 1);
    this.#skip(this.#match(REST_OF_LINE).length);
  }

  /** `5%` and `n % 2` must not lose their ends as comments. */
  #couldBeArithmetic(): boolean {
    const previous = this.tokens.at(-1);
    if (previous === undefined || this.#startsLine) return false;
    if (previous.kind === "number" && !this.#spaced && this.#match(PERCENTAGE) !== "") return true;
    if (previous.kind !== "number" && previous.kind !== "name" && previous.text !== ")") return false;
    MODULUS.lastIndex = this.#at;
    const divisor = MODULUS.exec(this.#plain)?.slice(1).join("");
    if (divisor === undefined) return false;
    // `param n = 4 % n` only repeats the name.
    return /^\d/.test(divisor) || (previous.kind !== "number" && this.#parameters.has(divisor));
  }

  #token(character: string): void {
    if (character === "." || (character >= "0" && character <= "9")) {
      const number = (character === "0" && this.#hexadecimal()) || this.#match(NUMBER);
      if (number !== "") return this.#add("number", number, number.length);
    }
    if (character >= "A") {
      const name = this.#match(this.#origins === null ? ASCII_NAME : NAME);
      if (name !== "") return this.#word(name);
    }
    if ((character === "." || character === "\\") && this.#match(CONTINUATION) !== "") {
      this.#continued = true;
      return this.#skip(this.#match(CONTINUATION).length);
    }
    const symbol = this.#match(SYMBOL);
    const keyword = KEYWORD_SPELLINGS.get(symbol);
    this.#add(keyword ? "keyword" : "symbol", keyword ?? SYMBOL_SPELLINGS.get(symbol) ?? symbol, symbol.length);
  }

  #hexadecimal(): string {
    const number = this.#match(HEXADECIMAL);
    return this.#namesInX.has(number.slice(1).split(/\W/)[0]) ? "" : number;
  }

  #word(typed: string): void {
    const lower = typed.toLowerCase();
    const phrase = PHRASES.get(lower);
    const length = phrase === undefined ? 0 : this.#match(phrase.pattern).trimEnd().length;
    if (phrase !== undefined && length > 0) return this.#add("keyword", phrase.keyword, length);
    const keyword = KEYWORD_SPELLINGS.get(lower);
    if (keyword !== undefined) return this.#add("keyword", keyword, typed.length);
    const name = this.#origins === null ? typed : (NAME_SPELLINGS.get(typed) ?? typed.normalize("NFC"));
    if (this.#previous === "param") this.#parameters.add(name);
    if (lower[0] === "x") this.#namesInX.add(name);
    this.#add("name", name, typed.length);
  }

  #add(kind: Token["kind"], text: string, length: number): void {
    const { tokens } = this;
    const origins = this.#origins;
    let from = this.#at;
    const dotted = length === 2 && kind === "symbol" && this.#plain[from] === ".";
    let to = (this.#at = from + length);
    if (origins !== null) {
      // Several plain characters may stand for one typed form; each of them spans all of it.
      while (length > 0 && origins[to] === origins[to - 1]) to++;
      from = origins[from];
      to = origins[to];
    }
    tokens.push({
      kind,
      text,
      from,
      to,
      line: this.#line,
      startsLine: this.#startsLine,
      spaced: this.#spaced,
      dotted,
      last: tokens.length,
    });
    // Each of these opens a level, so a flood of them is refused without reading it to its end.
    this.#openers = kind === "symbol" && OPENERS.includes(text) ? this.#openers + 1 : 0;
    if (this.#openers > 2 * LIMITS.nesting) throw new LimitRefusal({ from, to }, TOO_DEEP);
    this.#previous = text;
    this.#startsLine = this.#spaced = false;
  }
}

function isTooLong(text: string): boolean {
  const mostBytesPerUnit = 3;
  if (text.length * mostBytesPerUnit <= LIMITS.textBytes) return false;
  return text.length > LIMITS.textBytes || new TextEncoder().encode(text).length > LIMITS.textBytes;
}

export function tokenize(text: string): Token[] {
  if (isTooLong(text)) {
    const limit = `${LIMITS.textBytes / 1e6} MB (${grouped(LIMITS.textBytes)} bytes)`;
    throw new LimitRefusal(
      { from: 0, to: 0 },
      `The text is longer than the limit of ${limit}. Shorten it with sum(…) and "for".`,
    );
  }
  return new Scanner(text).scan();
}
