import {
  snippetCompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { CONSTANTS, FUNCTIONS } from "../../solver/language/builtins.ts";
import { OPTION_NAMES, OPTIONS } from "../../solver/model/options.ts";
import { GREEK } from "./greek.ts";
import { NAME } from "./highlighting.ts";

const STATEMENT_WORDS: Record<string, string> = {
  param: "a constant, with a slider: param n = 4",
  var: "variables: var x[1:n] in [0, 1] start 0.5",
  let: "a definition: let p(y) = a + b*y",
  data: 'a table of measurements: data D = csv("readings.csv")',
  minimize: "the objective",
  maximize: "the objective",
  option: "a default for the run: option tolerance = 1e-10",
};

const CLAUSE_WORDS: Record<string, string> = {
  for: "for all: for y in [0, 1]",
  in: "an interval, or a variable’s bounds",
  where: "cuts an index set down: where u^2 + v^2 <= 1",
  and: "joins conditions",
  or: "joins intervals: [0, 1] or [2, 3]",
  argmin: "an inner problem: y in argmin(F, z in [0, 1])",
  argmax: "an inner problem: y in argmax(F, z in [0, 1])",
  start: "a variable’s starting value",
  worst: "the worst case over an index set",
};

const KIND_WORDS: Completion[] = Object.entries({
  integer: "whole numbers only",
  binary: "0 or 1",
  step: "whole multiples of a number: step 2^-8",
  float32: "numbers of single precision",
  float64: "numbers of double precision",
  complex: "complex numbers",
}).map(([label, detail]) => ({ label, detail }));

const CSV = snippetCompletion('csv("#{readings.csv}")#{}', {
  label: "csv",
  displayLabel: 'csv("file")',
  detail: "A data file.",
});
const ROOTS = snippetCompletion("roots(#{P})#{}", {
  label: "roots",
  displayLabel: "roots(P)",
  detail: "The roots of a polynomial, for stability.",
});

/** Words that count only in their own place. */
function wordsAfter(ahead: string): Completion[] {
  if (/^\s*var\s.*[^\s,]\s+$/i.test(ahead)) return KIND_WORDS;
  if (/^\s*data\s.*=\s*$/i.test(ahead)) return [CSV];
  return /(\bin|∈)\s*$/i.test(ahead) ? [ROOTS] : [];
}

/** Declarations are sought this far back from the cursor, so that a keystroke costs the same in any text. */
const SEARCHED_CHARACTERS = 50_000;

const words = (table: Record<string, string>): Completion[] =>
  Object.entries(table).map(([label, detail]) => ({ label, detail, apply: `${label} ` }));

const BUILT_IN: Completion[] = [
  ...[...FUNCTIONS].map(([label, { usage, help }]) => {
    const template = usage.replace(", …", "").replace(/(?<=[( :,[])(?!in )\w+/g, "#{$&}");
    return snippetCompletion(`${template}#{}`, { label, displayLabel: usage, detail: help });
  }),
  ...[...CONSTANTS].map(([label, { help }]) => ({ label, detail: help })),
  ...words(CLAUSE_WORDS),
];

const OPTION_CHOICES = OPTION_NAMES.map((label) => ({ label, apply: `${label} = `, detail: OPTIONS[label].help }));

const SIGNS: Completion[] = [...GREEK, ["le", "≤"], ["ge", "≥"], ["forall", "∀"], ["in", "∈"], ["infty", "∞"]].map(
  ([name, sign]) => ({ label: `\\${name}`, apply: sign, detail: sign }),
);

const KINDS: Record<string, string> = { param: "parameter", var: "variable", let: "definition", data: "table" };
const NAMES = new RegExp(NAME, "gu");

/** It reads line by line and asks nothing of the rest, since the text is seldom whole while one types. */
function declaredNames(text: string): Completion[] {
  const found = new Map<string, Completion>();
  for (const [, keyword, rest] of text.matchAll(/^[ \t]*(param|var|let|data)[ \t]+([^=#%\n]*)/gim)) {
    const list = rest
      .replace(/\[[^\]]*\]|\([^)]*\)/g, "")
      .split(/\s(?:in|start|step|integer|binary|complex|float32|float64)\b|∈/i)[0];
    for (const [label] of list.matchAll(NAMES))
      found.set(label, { label, detail: KINDS[keyword.toLowerCase()], boost: 1 });
  }
  return [...found.values()];
}

function offer(context: CompletionContext): CompletionResult | null {
  const { state, pos, explicit } = context;
  const line = state.doc.lineAt(pos);
  const before = line.text.slice(0, pos - line.from);
  if (/[#%]/.test(before.replace(/"[^"]*"/g, "")) || before.split('"').length % 2 === 0) return null;

  const sign = context.matchBefore(/\\[a-zA-Z]*/);
  if (sign) return { from: sign.from, options: SIGNS };
  const option = /^\s*option\s+([\w.]*)$/i.exec(before);
  if (option) return { from: pos - option[1].length, options: OPTION_CHOICES };

  const typed = new RegExp(`${NAME.source}$`, "u").exec(before.slice(-100))?.[0] ?? "";
  const ahead = before.slice(0, before.length - typed.length);
  const namesSomethingNew = /^\s*(param|let|var|data)\s+([^\s=[,]+\s*,\s*)*$/i.test(ahead.slice(0, 200));
  // One letter is most often a whole name.
  if (!explicit && (typed.length < 2 || namesSomethingNew || /[\d.]$/.test(ahead))) return null;
  const declared = declaredNames(state.sliceDoc(Math.max(0, line.from - SEARCHED_CHARACTERS), line.from));
  const statements = ahead.trim() === "" ? words(STATEMENT_WORDS).map((word) => ({ ...word, boost: 2 })) : [];
  const options = [...declared, ...statements, ...wordsAfter(ahead.slice(-200)), ...BUILT_IN].filter(({ label }) =>
    label.toLowerCase().startsWith(typed.toLowerCase()),
  );
  const isComplete =
    declared.some(({ label }) => label === typed) || (options.length === 1 && options[0].label === typed);
  return isComplete && !explicit ? null : { from: pos - typed.length, options };
}

/** An open list follows each key at once, so Tab never meets one that is out of date. */
export function complete(context: CompletionContext): CompletionResult | null {
  const found = offer(context);
  return found && { ...found, update: (_current, _from, _to, later) => complete(later) };
}
