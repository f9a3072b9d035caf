/** Variables one scalar at a time, under the names that the user would write. */
import type { Tensor, VariableBlock } from "../../model/problem.ts";
import type { Result } from "../../result.ts";

export interface Scalar {
  /** Such as `t`, `x[0]` or `a[1, 2]`. */
  readonly label: string;
  /** The declared name, and the subscripts as the text counts them. */
  readonly name: string;
  readonly subscripts: readonly number[];
  readonly value: number;
}

function scalarsOf(name: string, value: Tensor, first: readonly number[], subscripts: readonly number[]): Scalar[] {
  if (Array.isArray(value)) {
    const from = first.at(subscripts.length) ?? 1;
    return value.flatMap((entry, position) => scalarsOf(name, entry, first, [...subscripts, from + position]));
  }
  return [{ label: subscripts.length === 0 ? name : `${name}[${subscripts.join(", ")}]`, name, subscripts, value }];
}

/** Every scalar in the order declared, which is that of `Iteration.x`. With no blocks, subscripts start at 1. */
export function flattenVariables(variables: Result["variables"], blocks: readonly VariableBlock[] = []): Scalar[] {
  const firstSubscripts = new Map(blocks.map((block) => [block.name, block.firstSubscripts]));
  return Object.entries(variables).flatMap(([name, value]) =>
    scalarsOf(name, value, firstSubscripts.get(name) ?? [], []),
  );
}
