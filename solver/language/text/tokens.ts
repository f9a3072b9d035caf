import { LimitRefusal, LINE_ENDS, type Span } from "../errors.ts";
import { grouped, LIMITS, TOO_DEEP } from "../limits.ts";
import { CLASSES, COMMENT, endOfComment, LINE_END, LONE, OTHER, PERCENT, SPACE } from "./characters.ts";
import { fold } from "./fold.ts";
import { Speller } from "./spellings.ts";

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

const OPENERS = "([-|√";

/** A token of the plain text, at its place in the user's. */
function placed(token: Token, origins: readonly number[]): Token {
  let end = token.to;
  // Several plain characters may stand for one typed form; each of them spans all of it.
  while (end > token.from && origins[end] === origins[end - 1]) end++;
  return { ...token, from: origins[token.from], to: origins[end] };
}

/** Most texts are read before the compiler has warmed up, so the common characters take the fewest steps. */
function scan(typed: string): Token[] {
  const { plain, origins } = fold(typed);
  const tokens: Token[] = [];
  const speller = new Speller(plain, origins !== null, tokens);
  let line = 1;
  let startsLine = true;
  let continued = false;
  let spaced = true;
  let openComments = 0;
  let openers = 0;
  const add = (kind: Token["kind"], text: string, from: number, to: number): void => {
    const dotted = to - from === 2 && kind === "symbol" && plain[from] === ".";
    const token = { kind, text, from, to, line, startsLine, spaced, dotted, last: tokens.length };
    tokens.push(origins === null ? token : placed(token, origins));
    startsLine = spaced = false;
    // Each of these opens a level, so a flood of them is refused without reading it to its end.
    if (kind !== "symbol" || !OPENERS.includes(text)) openers = 0;
    else if (++openers > 2 * LIMITS.nesting) throw new LimitRefusal(tokens[token.last], TOO_DEEP);
  };
  for (let at = 0, { length } = plain; at < length;) {
    const code = plain.charCodeAt(at);
    const sort = code < CLASSES.length ? CLASSES[code] : LINE_ENDS.includes(plain[at]) ? LINE_END : OTHER;
    if (sort === SPACE) {
      at++;
      spaced = true;
    } else if (sort === LONE && openComments === 0) add("symbol", plain[at], at, ++at);
    else if (sort < COMMENT && openComments === 0) {
      speller.read(at, sort);
      if (speller.kind === "continuation") continued = spaced = true;
      else add(speller.kind, speller.text, at, speller.end);
      at = speller.end;
    } else if (sort === LINE_END) {
      at += plain[at] === "\r" && plain[at + 1] === "\n" ? 2 : 1;
      line++;
      startsLine ||= !continued;
      continued = false;
      spaced = true;
    } else {
      const edge = sort === PERCENT && startsLine ? speller.blockCommentEdge(at) : undefined;
      if (edge === "{") openComments++;
      else if (edge === "}" && openComments > 0) openComments--;
      else if (sort === PERCENT && !startsLine && speller.couldBeArithmetic(at, spaced)) add("symbol", "%", at, at + 1);
      at = endOfComment(plain, at);
      spaced = true;
    }
  }
  if (openComments > 0) add("symbol", "%{", plain.length, plain.length);
  return tokens;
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
  return scan(text);
}
