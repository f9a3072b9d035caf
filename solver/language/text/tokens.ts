import { KEYWORDS } from "../builtins.ts";
import { LimitRefusal, LINE_ENDS, type Span } from "../errors.ts";
import { grouped, LIMITS, TOO_DEEP } from "../limits.ts";
import {
  endOfComment,
  endOfName,
  endOfNumber,
  endOfSymbol,
  isDigit,
  isLetter,
  isLineEnd,
  mayGoOnAfterFor,
} from "./characters.ts";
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
const END_OF_FILE_MARK = "\x1a";

class Scanner {
  readonly tokens: Token[] = [];
  readonly #plain: string;
  readonly #origins: readonly number[] | null;
  #at = 0;
  #line = 1;
  #startsLine = true;
  #continued = false;
  #spaced = true;
  #openComments = 0;
  #openers = 0;
  /** The names in the tokens up to `count`, as far as `%` and `0x` have asked for them. */
  #names: { count: number; readonly all: Set<string>; readonly parameters: Set<string> } | undefined;

  constructor(text: string) {
    const { plain, origins } = fold(text);
    this.#plain = plain;
    this.#origins = origins;
  }

  /** A pattern takes longer to compile than a usual text to read, so patterns are only for the rare forms. */
  scan(): Token[] {
    const plain = this.#plain;
    for (let at = 0; at < plain.length; at = this.#at) {
      const character = plain[at];
      if (character === " " || character === "\t" || character === END_OF_FILE_MARK) {
        this.#at = at + 1;
        this.#spaced = true;
      } else if (character === "%") this.#percent();
      else if (isLineEnd(plain.charCodeAt(at))) this.#endLine();
      else if (character === "#" || this.#openComments > 0) this.#skipComment();
      else this.#token(plain, at);
    }
    if (this.#openComments > 0) this.#add("symbol", "%{", 0);
    return this.tokens;
  }

  #match(pattern: RegExp): string {
    pattern.lastIndex = this.#at;
    return pattern.test(this.#plain) ? this.#plain.slice(this.#at, pattern.lastIndex) : "";
  }

  #skip(length: number): void {
    this.#at += length;
    this.#spaced = true;
  }

  #skipComment(): void {
    this.#skip(endOfComment(this.#plain, this.#at) - this.#at);
  }

  #endLine(): void {
    this.#skip(this.#plain[this.#at] === "\r" && this.#plain[this.#at + 1] === "\n" ? 2 : 1);
    this.#line++;
    this.#startsLine ||= !this.#continued;
    this.#continued = false;
  }

  #percent(): void {
    const edge = this.#startsLine ? this.#match(BLOCK_COMMENT_EDGE)[1] : undefined;
    if (edge === "{") this.#openComments++;
    else if (edge === "}" && this.#openComments > 0) this.#openComments--;
    else if (this.#couldBeArithmetic()) this.#add("symbol", "%", 1);
    this.#skipComment();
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
    return /^\d/.test(divisor) || (previous.kind !== "number" && this.#namesSoFar().parameters.has(divisor));
  }

  #namesSoFar(): Record<"all" | "parameters", ReadonlySet<string>> {
    const { tokens } = this;
    const names = (this.#names ??= { count: 0, all: new Set(), parameters: new Set() });
    for (; names.count < tokens.length; names.count++) {
      const { kind, text } = tokens[names.count];
      if (kind === "name") names.all.add(text);
      if (kind === "name" && tokens[names.count - 1]?.text === "param") names.parameters.add(text);
    }
    return names;
  }

  #token(plain: string, at: number): void {
    const code = plain.charCodeAt(at);
    const character = plain[at];
    if (isDigit(code) || character === ".") {
      const mayBeHexadecimal = character === "0" && (plain[at + 1] === "x" || plain[at + 1] === "X");
      const number = (mayBeHexadecimal && this.#hexadecimal()) || plain.slice(at, endOfNumber(plain, at));
      if (number !== "") return this.#add("number", number, number.length);
    } else if (character >= "A") {
      const name =
        this.#origins !== null ? this.#match(NAME) : isLetter(code) ? plain.slice(at, endOfName(plain, at)) : "";
      if (name !== "") return this.#word(name);
    }
    if ((character === "\\" || (character === "." && plain[at + 1] === ".")) && this.#match(CONTINUATION) !== "") {
      this.#continued = true;
      return this.#skip(this.#match(CONTINUATION).length);
    }
    const length = endOfSymbol(plain, at) - at;
    if (length === 1 && character <= "~" && character !== "&") return this.#add("symbol", character, 1);
    const symbol = plain.slice(at, at + length);
    const keyword = KEYWORD_SPELLINGS.get(symbol);
    this.#add(keyword ? "keyword" : "symbol", keyword ?? SYMBOL_SPELLINGS.get(symbol) ?? symbol, length);
  }

  /** With a name such as x1p, 0x1p-3 is a product. */
  #hexadecimal(): string {
    const number = this.#match(HEXADECIMAL);
    return this.#namesSoFar().all.has(number.slice(1).split(/\W/)[0]) ? "" : number;
  }

  #word(typed: string): void {
    const end = this.#at + typed.length;
    if (typed.length > 1 || this.#plain[end] === ".") {
      const lower = typed.toLowerCase();
      const phrase = lower === "for" && !mayGoOnAfterFor(this.#plain, end) ? undefined : PHRASES.get(lower);
      const length = phrase === undefined ? 0 : this.#match(phrase.pattern).trimEnd().length;
      if (phrase !== undefined && length > 0) return this.#add("keyword", phrase.keyword, length);
      const keyword = KEYWORD_SPELLINGS.get(lower);
      if (keyword !== undefined) return this.#add("keyword", keyword, typed.length);
    }
    const name = this.#origins === null ? typed : (NAME_SPELLINGS.get(typed) ?? typed.normalize("NFC"));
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
    const last = tokens.length;
    tokens.push({
      kind,
      text,
      from,
      to,
      line: this.#line,
      startsLine: this.#startsLine,
      spaced: this.#spaced,
      dotted,
      last,
    });
    // Each of these opens a level, so a flood of them is refused without reading it to its end.
    const opens = kind === "symbol" && (text === "(" || text === "[" || text === "-" || text === "|" || text === "√");
    if (!opens) this.#openers = 0;
    else if (++this.#openers > 2 * LIMITS.nesting) throw new LimitRefusal({ from, to }, TOO_DEEP);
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
