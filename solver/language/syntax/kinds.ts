import { KIND_NAMES } from "../../model/problem.ts";
import { Refusal } from "../errors.ts";
import type { Token } from "../text/tokens.ts";
import type { Cursor } from "./cursor.ts";
import { readExpression } from "./expression.ts";
import { readOperand } from "./operands.ts";
import type { Expression, Kind, Shaped } from "./tree.ts";

const WORDS = new Map<string, Kind["name"]>([...KIND_NAMES, "complex" as const].map((name) => [name, name]));

/** The kind that a word names. It counts only after the names or the bounds of a `var`. */
export function kindNamed({ kind, text }: Token): Kind["name"] | undefined {
  return kind === "name" ? WORDS.get(text.toLowerCase()) : undefined;
}

export function readKind(cursor: Cursor, name: Kind["name"], earlier: Kind | null): Kind {
  const word = cursor.next();
  if (earlier !== null) throw new Refusal(word, `A variable has one kind, and this one is already "${earlier.name}".`);
  if (name === "step") cursor.accept("=");
  const step = name === "step" ? readExpression(cursor) : null;
  return { ...cursor.since(word), name, step };
}

/** ℝ, ℤ and ℂ, which are read as plain letters. */
const NUMBER_SETS = new Map<string, Kind["name"] | null>([
  ["R", null],
  ["Z", "integer"],
  ["C", "complex"],
]);

export const isNumberSet = ({ text }: Token): boolean => NUMBER_SETS.has(text);

/** `ℝ`, `ℝⁿ` or `ℂ^(m×n)` after `in`. The power gives the names that lack subscripts theirs, from 1. */
export function readNumberSet(cursor: Cursor, names: readonly Shaped[]): { declared: Shaped[]; kind: Kind | null } {
  const letter = cursor.next();
  const name = NUMBER_SETS.get(letter.text) ?? null;
  const power = cursor.accept("^") ? readOperand(cursor) : null;
  const inner = power?.kind === "group" ? power.inner : power;
  const isProduct = inner?.kind === "factors" && /[×✕⨯]/.test(cursor.source.excerpt(inner));
  const lengths = inner === null ? [] : isProduct ? inner.operands : [inner];
  const one: Expression = { kind: "number", from: letter.from, to: letter.to, text: "1", value: 1 };
  const dimensions = lengths.map((last) => ({ from: last.from, to: last.to, first: one, last }));
  return {
    declared: names.map((shaped) => (shaped.dimensions.length > 0 ? shaped : { ...shaped, dimensions })),
    kind: name && { from: letter.from, to: letter.to, name, step: null },
  };
}
