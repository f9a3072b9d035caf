import { LIMITS } from "./limits.ts";

/** Offsets in the user's own text. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export interface LocatedError extends Span {
  /** From 1. */
  readonly line: number;
  /** From 1, in characters. */
  readonly column: number;
  readonly message: string;
}

/** A problem's text is at fault. */
export class InputError extends Error {
  readonly errors: LocatedError[];

  constructor(errors: LocatedError[]) {
    super(errors.map(({ line, column, message }) => `${line}:${column}: ${message}`).join("\n"));
    this.errors = errors;
  }
}

/** Ends the reading of one statement. */
export class Refusal extends Error {
  readonly span: Span;

  constructor(span: Span, message: string) {
    super(message);
    this.span = span;
  }
}

/** Ends the reading of the whole text, because a limit is passed. */
export class LimitRefusal extends Refusal {}

/** Ends the reading of a statement that rests on one whose error is already reported. */
export const FOLLOW_UP = new Error("An earlier statement is at fault.");

export const LINE_ENDS = "\n\r\v\f\u0085\u2028\u2029";
const LINE_END = new RegExp(`\r\n|[${LINE_ENDS}]`, "g");
const LONGEST_QUOTE = 60;
const SHOWN_AROUND_CARET = 100;

export function spanning(first: Span, last: Span): Span {
  return { from: first.from, to: last.to };
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** Control characters would act on the terminal that shows a message. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t]/gu, "\uFFFD");
}

export function shortened(text: string): string {
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE).toWellFormed()}…` : text;
}

/** A text, and the errors found in it so far. */
export class Source {
  readonly text: string;
  readonly #found = new Map<string, Span & { message: string }>();
  #stopped = false;

  constructor(text: string) {
    this.text = text;
  }

  get faulty(): boolean {
    return this.#found.size > 0;
  }

  get stopped(): boolean {
    return this.#stopped;
  }

  /** What the user typed, fit for one line of a message. */
  excerpt({ from, to }: Span): string {
    const typed = this.text.slice(from, Math.min(to, from + 4 * LONGEST_QUOTE));
    return printable(shortened(typed.replace(/\s+/g, " ")));
  }

  quote(span: Span): string {
    return `"${this.excerpt(span)}"`;
  }

  /** Keeps the first error at each place: a faulty definition is met again at each use. */
  report({ from, to }: Span, message: string): void {
    const place = `${from}:${to}`;
    if (this.#stopped || this.#found.has(place)) return;
    this.#found.set(place, { from, to, message });
    this.#stopped = this.#found.size >= LIMITS.errors;
  }

  /** Puts one error in the place of all, and ends the reading. */
  replaceErrors({ from, to }: Span, message: string): void {
    this.#found.clear();
    this.#found.set("", { from, to, message });
    this.#stopped = true;
  }

  /** Runs one step of reading, and gives undefined where it is refused. */
  attempt<T>(step: () => T): T | undefined {
    if (this.#stopped) return undefined;
    try {
      return step();
    } catch (error) {
      if (error instanceof Refusal) this.report(error.span, error.message);
      else if (error !== FOLLOW_UP) throw error;
      if (error instanceof LimitRefusal) this.#stopped = true;
      return undefined;
    }
  }

  /** In the order of the text. */
  errors(): LocatedError[] {
    if (!this.faulty) return [];
    const lineEnds = this.text.matchAll(LINE_END);
    let next = lineEnds.next().value;
    let [line, column, reached] = [1, 1, this.text.startsWith("\uFEFF") ? 1 : 0];
    const inOrder = [...this.#found.values()].sort((a, b) => a.from - b.from);
    return inOrder.map(({ from, to, message }) => {
      for (; next !== undefined && next.index < from; next = lineEnds.next().value) {
        [line, column, reached] = [line + 1, 1, next.index + next[0].length];
      }
      for (; reached < from; column++) reached += (this.text.codePointAt(reached) ?? 0) > 0xffff ? 2 : 1;
      return { line, column, from, to, message };
    });
  }
}

/** `FILE:LINE:COLUMN: message`, then the line, then carets under the text at fault. */
export function formatError(fileName: string, text: string, error: LocatedError): string {
  const { line, column, from, to, message } = error;
  const lead = text.slice(Math.max(0, from - SHOWN_AROUND_CARET), from).split(LINE_END);
  const before = printable(lead[lead.length - 1].replace("\uFEFF", ""));
  const after = printable(text.slice(from, from + SHOWN_AROUND_CARET).split(LINE_END)[0]);
  const blanks = (part: string): string => part.replace(/[\p{M}\p{Cf}]/gu, "").replace(/[^\t]/gu, " ");
  const carets = "^".repeat(Math.max(1, blanks(after.slice(0, to - from)).length));
  return `${fileName}:${line}:${column}: ${message}\n${(before + after).toWellFormed()}\n${blanks(before)}${carets}`;
}
