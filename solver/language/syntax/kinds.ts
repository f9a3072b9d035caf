import { KIND_NAMES } from "../../model/problem.ts";
import { Refusal } from "../errors.ts";
import type { Token } from "../text/tokens.ts";
import type { Cursor } from "./cursor.ts";
import { readExpression } from "./expression.ts";
import type { Kind } from "./tree.ts";

/** The kind that a word names. It counts only after the names or the bounds of a `var`. */
export function kindNamed({ kind, text }: Token): Kind["name"] | undefined {
  return kind === "name" ? KIND_NAMES.find((name) => name === text.toLowerCase()) : undefined;
}

export function readKind(cursor: Cursor, name: Kind["name"], earlier: Kind | null): Kind {
  const word = cursor.next();
  if (earlier !== null) throw new Refusal(word, `A variable has one kind, and this one is already "${earlier.name}".`);
  if (name === "step") cursor.accept("=");
  const step = name === "step" ? readExpression(cursor) : null;
  return { ...cursor.since(word), name, step };
}
