import { LimitRefusal, spanning, type Source } from "../errors.ts";
import { LIMITS, TOO_DEEP } from "../limits.ts";
import { SUBJECT_TO } from "./spellings.ts";
import type { Token } from "./tokens.ts";

export const STATEMENT_KEYWORDS = new Set(["param", "var", "let", "option", "minimize", "maximize", SUBJECT_TO]);

const closerOf = (opener: Token): string => (opener.text === "(" ? ")" : "]");

/** Whether a bracket opens an interval, which may be half open, as in `in (0, 1]` and `in [0, 1) or (1, 2]`. */
function isInterval(tokens: readonly Token[], opening: number): boolean {
  const before = tokens[opening - 1]?.text;
  if (before !== "or" && before !== "U") return before === "in";
  const sibling = tokens.findLastIndex(({ last }, position) => position < opening - 2 && last === opening - 2);
  return sibling >= 0 && isInterval(tokens, sibling);
}

/** Links each opening bracket to its closing one. Reports those that do not pair up, and returns their positions. */
export function matchBrackets(source: Source, tokens: readonly Token[]): Set<number> {
  const faulty = new Set<number>();
  const open: number[] = [];

  function abandonFrom(depth: number): void {
    const unclosed = open.splice(depth);
    for (const position of unclosed) faulty.add(position);
    for (const opener of unclosed.map((position) => tokens[position])) {
      source.report(opener, `This "${opener.text}" is never closed. Add the missing "${closerOf(opener)}".`);
    }
  }

  function close(position: number): void {
    const closer = tokens[position];
    const innermost = open.at(-1);
    if (innermost !== undefined && (closerOf(tokens[innermost]) === closer.text || isInterval(tokens, innermost))) {
      tokens[innermost].last = position;
      open.pop();
      return;
    }
    const depth = open.findLastIndex((opener) => closerOf(tokens[opener]) === closer.text);
    if (depth >= 0) {
      abandonFrom(depth + 1);
      return close(position);
    }
    faulty.add(position);
    if (innermost === undefined || tokens[innermost].line !== closer.line) {
      return source.report(
        closer,
        `This "${closer.text}" closes nothing. Remove it, or add the bracket that opens it.`,
      );
    }
    open.pop();
    source.report(tokens[innermost], describeMismatch(source, tokens, innermost, position));
  }

  for (let position = 0; position < tokens.length; position++) {
    const token = tokens[position];
    if (token.kind === "name" || token.kind === "number") continue;
    if (faulty.size > 0 && source.stopped) break;
    if (token.text === "(" || token.text === "[") {
      if (open.push(position) > LIMITS.nesting) throw new LimitRefusal(token, TOO_DEEP);
    } else if (token.text === ")" || token.text === "]") close(position);
    else if (token.startsLine && open.length > 0 && STATEMENT_KEYWORDS.has(token.text)) abandonFrom(0);
  }
  if (open.length > 0) abandonFrom(0);
  return faulty;
}

function describeMismatch(source: Source, tokens: readonly Token[], opening: number, closing: number): string {
  const [opener, closer] = [tokens[opening], tokens[closing]];
  const typed = source.quote(spanning(opener, closer));
  return `${typed} opens with "${opener.text}" but ends with "${closer.text}". Close it with "${closerOf(opener)}".`;
}
