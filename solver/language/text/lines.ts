import { STATEMENT_KEYWORDS } from "./brackets.ts";
import { SUBJECT_TO } from "./spellings.ts";
import type { Token } from "./tokens.ts";

/** The tokens of one statement: from `start` up to, but without, `end`. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

export const RELATIONS = new Set(["<=", ">=", "<", ">", "==", "=", "!="]);
export const SIGNS = new Set(["+", "-"]);
const INFIXES = [...RELATIONS, ...SIGNS, "*", "/", "^", ",", ":", "for", "where", "in", "and", "or", "start"];
const CONTINUE_BEFORE = new Set(INFIXES);
const CONTINUE_AFTER = new Set([...INFIXES, "minimize", "maximize", "worst"]);

/** The words after which a comma may continue a list. */
const CLAUSES = new Set(["var", "for", "where"]);

export function isMinOrMax(token: Token): boolean {
  const word = token.kind === "name" && token.text.length === 3 ? token.text.toLowerCase() : "";
  return word === "min" || word === "max";
}

/** The position of the first token outside brackets that passes the test, or `end`. */
export function findOutside(
  tokens: readonly Token[],
  { start, end }: Stretch,
  test: (text: string) => boolean,
): number {
  let position = start;
  while (position < end && !test(tokens[position].text)) position = tokens[position].last + 1;
  return Math.min(position, end);
}

/** Whether there is a relation outside brackets, before any `for` or `where`. */
export function holdsRelation(tokens: readonly Token[], stretch: Stretch): boolean {
  const found = findOutside(tokens, stretch, (text) => RELATIONS.has(text) || text === "for" || text === "where");
  return found < stretch.end && RELATIONS.has(tokens[found].text);
}

const isSeparator = (token: Token): boolean => token.text === ";" || token.text === SUBJECT_TO;

/** Whether a comma at the end of a line, before `next`, is punctuation. `clause` is the last `var`, `for` or `where`. */
function closesStatement(tokens: readonly Token[], clause: string, next: number): boolean {
  const [first, second] = [tokens[next], tokens.at(next + 1)];
  if (CONTINUE_BEFORE.has(first.text) && !SIGNS.has(first.text)) return false;
  if (clause === "" || second?.text === ":") return true;
  if (clause === "var")
    return isMinOrMax(first) && second?.spaced === true && second.kind !== "keyword" && !second.startsLine;
  if (clause === "where") return false;
  let end = first.last + 1;
  while (end < tokens.length && !tokens[end].startsLine) end = tokens[end].last + 1;
  const isCounter = second?.text === "=" && findOutside(tokens, { start: next, end }, (text) => text === ":") < end;
  return (
    !isCounter &&
    holdsRelation(tokens, { start: next, end: findOutside(tokens, { start: next, end }, (text) => text === ",") })
  );
}

/** Whether the statement that begins at `start` goes on with the line that begins at `next`. */
function carriesOn(tokens: readonly Token[], start: number, next: number, clause: string): boolean {
  const { text } = tokens[next - 1];
  if (text === "," && closesStatement(tokens, clause, next)) return false;
  const isOpen = CONTINUE_AFTER.has(text) || (next === start + 1 && isMinOrMax(tokens[start]));
  return isOpen && !STATEMENT_KEYWORDS.has(tokens[next].text);
}

/** Where the line that begins at `start` ends, given that open brackets and a last operator carry it on. */
function endOfLine(tokens: readonly Token[], start: number, opening: string): number {
  let clause = CLAUSES.has(tokens[start].text) ? tokens[start].text : opening;
  let end = tokens[start].last + 1;
  for (; end < tokens.length; end = tokens[end].last + 1) {
    const { text, kind, startsLine } = tokens[end];
    if (text === ";" || text === SUBJECT_TO) break;
    if (startsLine && !carriesOn(tokens, start, end, clause)) break;
    if (kind === "keyword" && CLAUSES.has(text)) clause = text;
  }
  return end;
}

/** Tells `max(a, b)`, which can only begin a constraint, from the objective `max (a + b)`. */
function beginsConstraint(tokens: readonly Token[], start: number): boolean {
  if (!isMinOrMax(tokens[start])) return !STATEMENT_KEYWORDS.has(tokens[start].text);
  const next = tokens.at(start + 1);
  if (next?.text !== "(") return next?.text === ":";
  return findOutside(tokens, { start: start + 2, end: next.last }, (text) => text === ",") < next.last;
}

/** Whether a statement that `lacked` a relation before this line still lacks one after it. */
function lacksRelation(tokens: readonly Token[], { start, end }: Stretch, lacked: boolean): boolean {
  let lacks = lacked;
  for (let position = start; position < end; position = tokens[position].last + 1) {
    const { text } = tokens[position];
    if (text === "where") lacks = true;
    else if (text === "and" || text === "or") lacks = tokens[position + 1]?.text !== "[";
    else if (text === "for" || text === "in" || RELATIONS.has(text)) lacks = false;
  }
  return lacks;
}

function lastClause(tokens: readonly Token[], { start, end }: Stretch, earlier: string): string {
  let clause = earlier;
  for (let at = start; at < end; at = tokens[at].last + 1) if (CLAUSES.has(tokens[at].text)) clause = tokens[at].text;
  return clause;
}

export function splitStatements(tokens: readonly Token[]): Stretch[] {
  const statements: { start: number; end: number }[] = [];
  let lacking = false;
  let clause = "";
  for (let start = 0; start < tokens.length;) {
    const first = tokens[start];
    if (isSeparator(first)) {
      start += first.text === SUBJECT_TO && tokens[start + 1]?.text === ":" ? 2 : 1;
      continue;
    }
    const previous = statements.at(-1);
    const mayJoin = previous?.end === start && CONTINUE_BEFORE.has(first.text);
    const line = { start, end: endOfLine(tokens, start, mayJoin ? clause : "") };
    const standsAlone: boolean = mayJoin && SIGNS.has(first.text) && !lacking && holdsRelation(tokens, line);
    const joins: boolean = mayJoin && !standsAlone && tokens[start + 1]?.text !== ":";
    if (previous && joins) previous.end = line.end;
    else statements.push(line);
    // What the statement has so far matters only to a line that may continue it.
    if (line.end < tokens.length && CONTINUE_BEFORE.has(tokens[line.end].text)) {
      clause = lastClause(tokens, line, joins ? clause : "");
      lacking = lacksRelation(tokens, line, joins ? lacking : beginsConstraint(tokens, start));
    }
    start = line.end;
  }
  for (let k = 0; k < statements.length; k++) {
    const { start, end } = statements[k];
    if (end > start + 1 && (tokens[end - 1].text === "." || tokens[end - 1].text === ",")) statements[k].end--;
  }
  return statements;
}
