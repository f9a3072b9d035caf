import { LimitRefusal, Refusal, spanning, type Source, type Span } from "../errors.ts";
import { LIMITS, TOO_DEEP } from "../limits.ts";
import type { Stretch } from "../text/lines.ts";
import type { Token } from "../text/tokens.ts";
import { refuseStray } from "./misreadings.ts";
import { Locals, type Declared } from "./names.ts";

/** A place in one statement, with the names that are visible there. */
export class Cursor {
  readonly source: Source;
  readonly tokens: readonly Token[];
  readonly declared: ReadonlyMap<string, Declared>;
  readonly stretch: Stretch;
  readonly locals = new Locals();
  position: number;
  depth = 0;
  deepest = 0;
  /** The names that could not be resolved. Reading goes on past them, to find the statement's other errors. */
  readonly unresolved: string[] = [];
  readonly #end: Token;

  constructor(source: Source, tokens: readonly Token[], stretch: Stretch, declared: ReadonlyMap<string, Declared>) {
    this.source = source;
    this.tokens = tokens;
    this.declared = declared;
    this.stretch = stretch;
    this.position = stretch.start;
    const { to, line } = tokens[stretch.end - 1];
    this.#end = {
      kind: "end",
      text: "",
      from: to,
      to,
      line,
      startsLine: false,
      spaced: true,
      dotted: false,
      last: stretch.end,
    };
  }

  peek(ahead = 0): Token {
    const position = this.position + ahead;
    return position < this.stretch.end && position >= this.stretch.start ? this.tokens[position] : this.#end;
  }

  next(): Token {
    return this.position++ < this.stretch.end ? this.tokens[this.position - 1] : this.#end;
  }

  accept(text: string): boolean {
    if (this.position >= this.stretch.end || this.tokens[this.position].text !== text) return false;
    this.position++;
    return true;
  }

  expect(text: string, wanted?: string): void {
    if (!this.accept(text)) throw refuseStray(this, wanted ?? `"${text}"`);
  }

  expectEnd(): void {
    if (this.position < this.stretch.end) throw refuseStray(this, "the end of the statement");
  }

  /** A name that is being introduced. */
  newName(wanted: string): Token {
    const token = this.peek();
    if (token.kind === "keyword") {
      throw new Refusal(
        token,
        `${this.source.quote(token)} is a reserved word, and ${wanted} must come here. Choose another name.`,
      );
    }
    if (token.kind !== "name") throw refuseStray(this, wanted);
    return this.next();
  }

  /** Whether the user has given this name a meaning, here or anywhere in the text. */
  knows(name: string): boolean {
    return this.declared.has(name) || this.locals.get(name) !== undefined;
  }

  /** The position of the next `text` outside brackets, or `end`. */
  find(text: string, end = this.stretch.end): number {
    const { tokens } = this;
    let { position } = this;
    while (position < end && tokens[position].text !== text) position = tokens[position].last + 1;
    return position < end ? position : end;
  }

  /** Where the last token that was read ends. */
  readTo(): number {
    return this.tokens[this.position - 1].to;
  }

  /** From `first` to the last token that was read. */
  since(first: Span): Span {
    return spanning(first, this.tokens[this.position - 1]);
  }

  /** Notes that what is at `span` lies `levels` deeper than the cursor. */
  reach(span: Span, levels: number): void {
    if (this.depth + levels > this.deepest) this.deepest = this.depth + levels;
    if (this.deepest > LIMITS.nesting) throw new LimitRefusal(span, TOO_DEEP);
  }
}
