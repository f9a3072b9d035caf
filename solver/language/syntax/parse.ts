import { FOLLOW_UP, Refusal, type Source } from "../errors.ts";
import { nearest } from "../nearest.ts";
import { matchBrackets } from "../text/brackets.ts";
import { describeForeign } from "../text/foreign.ts";
import { findOutside, isMinOrMax, splitStatements, type Stretch } from "../text/lines.ts";
import { tokenize, type Token } from "../text/tokens.ts";
import { mayBeArray } from "./arrays.ts";
import { Cursor } from "./cursor.ts";
import { isDataSource } from "./data.ts";
import { readExpression } from "./expression.ts";
import { kindNamed } from "./kinds.ts";
import type { Declared, Locals } from "./names.ts";
import { readStatement } from "./statements.ts";
import type { Expression, Statement } from "./tree.ts";

/** The statements that could be read, and every name that the text declares. Errors go to the source. */
export interface Parsed {
  readonly statements: readonly Statement[];
  readonly declared: ReadonlyMap<string, Declared>;
}

const LEADING_KEYWORDS = ["var", "param", "let", "option", "minimize", "maximize"];
const SYNONYMS = new Map(
  Object.entries({
    variable: "var",
    variables: "var",
    parameter: "param",
    parameters: "param",
    const: "param",
    def: "let",
    function: "let",
  }),
);

/** The keyword that a statement such as `variable x` or `minimze t` was meant to begin with. */
function mistypedKeyword(
  tokens: readonly Token[],
  { start, end }: Stretch,
  declared: ReadonlyMap<string, Declared>,
): string | undefined {
  const { kind, text } = tokens[start];
  if (kind !== "name" || text.length < 3 || end - start < 2 || declared.has(text) || isMinOrMax(tokens[start]))
    return undefined;
  const next = tokens[start + 1];
  if (!next.spaced || next.text === ":") return undefined;
  // A short word may as well be an index, as in `lat a <= 1 for lat in …`.
  const couldBeName =
    text.length < 7 &&
    (next.kind === "symbol" || findOutside(tokens, { start, end }, (found) => found === "for") < end);
  if (couldBeName) return undefined;
  return SYNONYMS.get(text.toLowerCase()) ?? nearest(text, LEADING_KEYWORDS);
}

/** Adds the names that a statement declares, which can be told even where it has an error. Returns the new ones. */
function announce(
  source: Source,
  tokens: readonly Token[],
  { start, end }: Stretch,
  keyword: string,
  declared: Map<string, Declared>,
): Declared[] {
  if (keyword !== "var" && keyword !== "param" && keyword !== "let" && keyword !== "data") return [];
  const announced: Declared[] = [];
  for (let position = start + 1; position < end; position = tokens[position].last + 1) {
    const { kind, text: name, from, to, line } = tokens[position];
    const lacksComma = keyword === "var" && position === start + 2 && tokens[position - 1].text !== ",";
    const follows = lacksComma && kindNamed(tokens[position]) === undefined ? "," : tokens[position - 1].text;
    const isNamed =
      position === start + 1 || (follows === "," && (keyword === "var" || tokens[position + 1]?.text === "="));
    if (kind !== "name" || !isNamed) continue;
    const earlier = declared.get(name);
    if (earlier === undefined) {
      const entry: Declared = { name, from, to, line, keyword, form: "later", args: [], nesting: 0, givesArray: false };
      declared.set(name, entry);
      announced.push(entry);
    } else
      source.report(
        { from, to },
        `${source.quote({ from, to })} is already declared, on line ${earlier.line}. Choose another name.`,
      );
  }
  return announced;
}

/** Records what a sound declaration makes of its names. Returns false where one of them belongs to an earlier one. */
function settle(cursor: Cursor, statement: Statement, announced: readonly Declared[]): boolean {
  if (statement.kind === "var") {
    if (announced.length !== statement.declared.length) return false;
    for (let i = 0; i < announced.length; i++)
      announced[i].form = statement.declared[i].dimensions.length > 0 ? "array" : "scalar";
  } else if (statement.kind === "param" || statement.kind === "let") {
    if (announced.length !== 1) return false;
    const isArray = mayBeArray(statement.value, cursor);
    announced[0].givesArray = isArray;
    announced[0].form = statement.args.length > 0 ? "function" : isArray ? "array" : "scalar";
    announced[0].args = statement.args;
    announced[0].nesting = cursor.deepest;
  } else if (statement.kind === "data") {
    if (announced.length !== 1) return false;
    announced[0].form = "data";
  }
  return true;
}

function holdsAny(positions: ReadonlySet<number>, { start, end }: Stretch): boolean {
  for (let position = start; positions.size > 0 && position < end; position++) if (positions.has(position)) return true;
  return false;
}

export function parseStatements(source: Source): Parsed {
  const declared = new Map<string, Declared>();
  const statements: Statement[] = [];
  source.attempt(() => {
    const tokens = tokenize(source.text);
    const unpaired = matchBrackets(source, tokens);
    const stretches = splitStatements(tokens);
    const announcements = stretches.map((stretch) => {
      const { kind, text } = tokens[stretch.start];
      return announce(
        source,
        tokens,
        stretch,
        isDataSource(tokens, stretch) ? "data" : kind === "keyword" ? text : "",
        declared,
      );
    });
    for (let i = 0; i < stretches.length && !source.stopped; i++) {
      const stretch = stretches[i];
      const meant = isDataSource(tokens, stretch) ? undefined : mistypedKeyword(tokens, stretch, declared);
      if (meant !== undefined) {
        source.report(
          tokens[stretch.start],
          `${source.quote(tokens[stretch.start])} begins no statement. Did you mean "${meant}"?`,
        );
        announcements[i] = announce(source, tokens, stretch, meant, declared);
      } else if (!holdsAny(unpaired, stretch)) {
        const cursor = new Cursor(source, tokens, stretch, declared);
        const statement = source.attempt(() => readStatement(cursor));
        if (statement !== undefined && cursor.unresolved.length === 0 && settle(cursor, statement, announcements[i])) {
          statements.push(statement);
          continue;
        }
      }
      for (const entry of announcements[i]) entry.form = "faulty";
    }
  });
  const foreign = source.faulty ? describeForeign(source.text) : null;
  if (foreign !== null) source.replaceErrors(foreign, foreign.message);
  return { statements, declared };
}

/** A text that is one expression, in the `declared` names and those that `bind` adds. */
export function parseExpression(
  source: Source,
  declared: Parsed["declared"],
  bind?: (locals: Locals) => void,
): Expression {
  const tokens = tokenize(source.text);
  if (tokens.length === 0) throw new Refusal({ from: 0, to: 0 }, "Nothing is given.");
  if (matchBrackets(source, tokens).size > 0) throw FOLLOW_UP;
  const cursor = new Cursor(source, tokens, { start: 0, end: tokens.length }, declared);
  bind?.(cursor.locals);
  const expression = readExpression(cursor);
  cursor.expectEnd();
  if (cursor.unresolved.length > 0) throw FOLLOW_UP;
  return expression;
}
